// Allocation that does not fail, and growable arrays. Release everything with free().
//
// Every size that comes from outside is bounded before it gets here, so running out of memory is
// the machine's trouble rather than an input's: it is logged, and the process aborts.
#pragma once

#include "common/util.h"

#include <stdlib.h>

#define NEVER_NULL __attribute__((returns_nonnull, warn_unused_result))

NEVER_NULL void *memory_zeroed(size_t count, size_t size);
NEVER_NULL void *memory_resize(void *block, size_t count, size_t size);
NEVER_NULL char *memory_copy_string(const char *text);
// For a library call that can fail only for want of memory.
void memory_require(bool succeeded);

#define NEW(Type) ((Type *)memory_zeroed(1, sizeof(Type)))
#define NEW_ARRAY(Type, count) ((Type *)memory_zeroed(count, sizeof(Type)))

// A growable array. All zeros is an empty one; `count = 0` empties it and keeps its storage.
#define ARRAY(Type)      \
    struct {             \
        Type *items;     \
        size_t count;    \
        size_t capacity; \
    }

#define ARRAY_RESERVE(array, wanted) \
    ((array)->items =                \
         memory_grow((array)->items, &(array)->capacity, wanted, sizeof *(array)->items))
#define ARRAY_PUSH(array, ...) \
    (ARRAY_RESERVE(array, (array)->count + 1), (array)->items[(array)->count++] = (__VA_ARGS__))
// Fills the place with the last item, so the order is not kept.
#define ARRAY_SWAP_REMOVE(array, index) ((array)->items[index] = (array)->items[--(array)->count])
#define ARRAY_FREE(array) \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)
// Declares `item` as a pointer to each item in turn. The body must not grow the array.
#define ARRAY_EACH(item, array)                              \
    for (__typeof__(*(array)->items) *item = (array)->items; \
         item && item < (array)->items + (array)->count; item++)

// For the macros above: makes room for `wanted` items, growing by at least half.
NEVER_NULL void *memory_grow(void *items, size_t *capacity, size_t wanted, size_t size);
