#include "common/memory.h"

#include "common/log.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 8,
};

static void *checked(void *block, size_t count, size_t size)
{
    if (!block) {
        log_error("out of memory: no room for %zu items of %zu bytes", count, size);
        abort();
    }
    return block;
}

void *memory_zeroed(size_t count, size_t size)
{
    return checked(calloc(MAX(count, 1), MAX(size, 1)), count, size);
}

void *memory_resize(void *block, size_t count, size_t size)
{
    return checked(reallocarray(block, MAX(count, 1), MAX(size, 1)), count, size);
}

char *memory_copy_string(const char *text)
{
    return checked(strdup(text), strlen(text), 1);
}

void memory_require(bool succeeded)
{
    if (!succeeded) {
        log_error("out of memory");
        abort();
    }
}

void *memory_grow(void *items, size_t *capacity, size_t wanted, size_t size)
{
    if (items && wanted <= *capacity)
        return items;
    *capacity = MAX(MAX(wanted, FIRST_CAPACITY), *capacity + *capacity / 2);
    return memory_resize(items, *capacity, size);
}
