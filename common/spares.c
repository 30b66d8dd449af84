#include "common/spares.h"

#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#define MOST_SPARES 1 // so that a use after giving back is still caught
#else
#define MOST_SPARES 8192
#endif

void *spares_take(Spares *spares, size_t size)
{
    if (spares->count == 0)
        return memory_zeroed(1, size);
    return memset(spares->items[--spares->count], 0, size);
}

void spares_give(Spares *spares, void *block)
{
    if (spares->count < MOST_SPARES)
        ARRAY_PUSH(spares, block);
    else
        free(block);
}

void spares_free(Spares *spares)
{
    ARRAY_EACH (block, spares)
        free(*block);
    ARRAY_FREE(spares);
}
