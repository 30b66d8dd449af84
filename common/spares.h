// Blocks of one size, cut from slabs and used again. Where thousands come and go in a second,
// malloc scatters them over the heap, and spends its time on lists that have long left the cache.
//
// For one thread. All zeros is empty; its creator frees it, which frees every block too.
#pragma once

#include "common/memory.h"

typedef struct {
    ARRAY(void *) unused, slabs;
} Spares;

// A zeroed block. Every call must ask for the same size, which is that of a type.
void *spares_take(Spares *spares, size_t size);
void spares_give(Spares *spares, void *block, size_t size);
void spares_free(Spares *spares);
