// Blocks of one size that are kept to be used again. Where thousands come and go in a second,
// malloc spends its time walking lists of blocks that have long left the cache.
//
// For one thread. All zeros is empty; its creator frees it.
#pragma once

#include "common/memory.h"

typedef ARRAY(void *) Spares;

// A zeroed block, which may be given back or freed. Every call must ask for the same size.
void *spares_take(Spares *spares, size_t size);
void spares_give(Spares *spares, void *block);
void spares_free(Spares *spares);
