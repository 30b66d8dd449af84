// A chunk as bit masks, one word for each column with bit 0 at the bottom, so that 32 cells are
// compared with their neighbours at once. Plain data.
#pragma once

#include "common/chunk.h"

#define COLUMN_TOP (UINT32_C(1) << (CHUNK_SIZE - 1))

// Indexed by column_index().
typedef struct {
    uint32_t solid[CHUNK_AREA];
    uint32_t full[CHUNK_AREA];  // solid, with no gap
    uint32_t wet[CHUNK_AREA];   // water, or a flooded gap
    uint32_t same[CHUNK_AREA];  // of the material of the cell below
    uint32_t glass[CHUNK_AREA]; // zero until it is taken out of `solid` and `full`
    bool any_wet;
} Columns;

void columns_build(Columns *columns, const Chunk *chunk);
// For level 0. False if there is none.
bool columns_take_out_glass(Columns *columns, const Chunk *chunk);

static inline int column_index(int x, int z)
{
    return z * CHUNK_SIZE + x;
}

// The mask must not be zero.
static inline int lowest_bit(uint32_t mask)
{
    return __builtin_ctz(mask);
}

static inline int highest_bit(uint32_t mask)
{
    return CHUNK_SIZE - 1 - __builtin_clz(mask);
}
