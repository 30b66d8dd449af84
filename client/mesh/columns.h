// A chunk as bit masks, one word for each column with bit 0 at the bottom, so that 32 cells are
// compared with their neighbours at once. Plain data.
#pragma once

#include "common/chunk.h"

#define COLUMN_TOP (UINT32_C(1) << (CHUNK_SIZE - 1))

enum {
    FIRST_COLUMN = CHUNK_SIZE,
    END_COLUMN = FIRST_COLUMN + CHUNK_AREA,
};

// Indexed by column_index(). It has a row of zeros at each end, so every column has neighbours.
typedef uint32_t Masks[END_COLUMN + CHUNK_SIZE];

// It must start as all zeros.
typedef struct {
    Masks solid;
    Masks like_below, like_west, like_north; // of the material of that cell, within the chunk

    // From columns_add_shapes.
    Masks full;               // solid, with no gap
    Masks wet;                // water, or a flooded gap
    Masks taller[FACE_COUNT]; // has less of a gap than the cell on that side; not for up and down
    Masks glass;              // zero until it is taken out of `solid` and `full`
    bool any_wet, any_glass;
} Columns;

// Which layers have a cell of each kind.
typedef struct {
    uint32_t solid, not_solid, not_full;
    uint32_t stepped; // is solid above one that is not full, or the reverse
    uint32_t wet, wet_not_solid, glass;
} Layers;

// Finds what follows from the materials alone.
void columns_build(Columns *columns, const Chunk *chunk);
// Finds the rest, after moving the chunk's fill heights by up to `tolerance` sixteenths so that
// more are equal. No cell becomes empty and no flooded one full, so coasts stay where they are.
void columns_add_shapes(Columns *columns, Chunk *chunk, int tolerance);
// For level 0.
void columns_take_out_glass(Columns *columns, const Chunk *chunk);
Layers columns_find_layers(const Columns *columns);

static inline int column_index(int x, int z)
{
    return FIRST_COLUMN + z * CHUNK_SIZE + x;
}

static inline int column_x(int column)
{
    return column & (CHUNK_SIZE - 1);
}

static inline int column_z(int column)
{
    return (int)((unsigned)(column - FIRST_COLUMN) / CHUNK_SIZE);
}

// As cell_index().
static inline int column_cell(int column, int y)
{
    return (column - FIRST_COLUMN) * CHUNK_SIZE + y;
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
