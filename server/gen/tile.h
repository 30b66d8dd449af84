// A tile is all that the chunks of one level above one another have in common: their columns, and
// the trees and the structure that stand on them. Sampling it is most of the generator's work.
#pragma once

#include "server/gen/structures.h"
#include "server/gen/trees.h"

typedef struct Tile {
    ChunkPos pos; // with y zero
    // In metres. All below `bottom` is stone, and all from `top` up is air or water.
    int32_t bottom, top;
    // The columns that were asked for, in order, and the box around them. The others hold anything.
    int sampled_count;
    uint16_t sampled[CHUNK_AREA];
    VoxelBox area;
    bool has_structure;
    Structure structure;
    int tree_count;
    Tree trees[TILE_MAX_TREES];
    // Row by row from the north. Beyond LAST_TREE_LEVEL they include the trees, as raised ground.
    Column columns[CHUNK_AREA];
} Tile;

// NULL stands for all columns.
void tile_sample(Tile *tile, const Land *land, const GeneratorDesc *desc, ChunkPos pos,
                 const ColumnSet *columns);
// Builds the tile's chunk at height `chunk_y`.
void tile_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk);

// Metres from a cell's lowest corner to where it is sampled, along each axis.
static inline int32_t sample_offset(int level)
{
    return (1 << level) / 2;
}

// The columns or rows of a tile, from `first` to `last`; empty if `first` is the greater.
typedef struct {
    int first, last;
} CellRange;

// The cells whose samples lie from `low` to `high`, in metres from the chunk's lowest corner.
static inline CellRange cells_sampled_in(int32_t low, int32_t high, int level)
{
    int first = floor_shift(low - sample_offset(level) - 1, level) + 1;
    int last = floor_shift(high - sample_offset(level), level);
    return (CellRange){MAX(first, 0), MIN(last, CHUNK_SIZE - 1)};
}
