// Turns a tile's columns into cells: rock, soil, caves and the sea.
#pragma once

#include "common/chunk.h"
#include "server/gen/tile.h"

// Overwrites the whole chunk, which is the tile's at height `chunk_y`.
void ground_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk);

// Heights in metres: below `bottom` the tile's columns are all stone, and none rises above `top`.
void ground_bounds(const Tile *tile, int32_t *bottom, int32_t *top);

// A height in sixteenths of a cell, to the nearest. The sea's floor stays under the sea.
static inline int32_t height_in_steps(int32_t height, int level)
{
    int32_t steps = floor_shift(height * FILL_STEPS + sample_offset(level), level);
    return height < SEA_LEVEL ? MIN(steps, -1) : steps;
}

// What fills a chunk above the ground. The sea's surface is between two chunks at every level.
static inline Material open_material(int32_t chunk_y)
{
    if (chunk_y < 0)
        return MATERIAL_WATER;
    return MATERIAL_AIR;
}
