#include "common/spares.h"

#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(block, size) ((void)(block), (void)(size))
#define ASAN_UNPOISON_MEMORY_REGION(block, size) ((void)(block), (void)(size))
#endif

enum {
    FIRST_SLAB_BLOCKS = 16, // each slab has twice as many as the last,
    MOST_DOUBLINGS = 6,     // up to a point
};

static void add_slab(Spares *spares, size_t size)
{
    size_t blocks = (size_t)FIRST_SLAB_BLOCKS << MIN(spares->slabs.count, MOST_DOUBLINGS);
    char *slab = memory_resize(NULL, blocks, size);
    ARRAY_PUSH(&spares->slabs, slab);
    while (blocks-- > 0)
        spares_give(spares, slab + blocks * size, size);
}

void *spares_take(Spares *spares, size_t size)
{
    if (spares->unused.count == 0)
        add_slab(spares, size);
    void *block = spares->unused.items[--spares->unused.count];
    ASAN_UNPOISON_MEMORY_REGION(block, size);
    return memset(block, 0, size);
}

void spares_give(Spares *spares, void *block, size_t size)
{
    ASAN_POISON_MEMORY_REGION(block, size);
    ARRAY_PUSH(&spares->unused, block);
}

void spares_free(Spares *spares)
{
    ARRAY_EACH (slab, &spares->slabs)
        free(*slab);
    ARRAY_FREE(&spares->slabs);
    ARRAY_FREE(&spares->unused);
}
