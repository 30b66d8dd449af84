// A tile is all that the chunks of one level above one another have in common: their columns, and
// the trees and the structures that stand on them. Sampling it is most of the generator's work.
#pragma once

#include "server/gen/structures.h"
#include "server/gen/trees.h"

typedef struct Tile {
    Slice slice;  // as its level shows it
    ChunkPos pos; // with y zero
    // In metres. All below `bottom` is stone, and all from `top` up is air or water.
    int32_t bottom, top;
    bool has_own_waters; // as in Land
    // The columns that were asked for, in order, and the box around them. The others hold anything.
    int sampled_count;
    uint16_t sampled[CHUNK_AREA];
    VoxelBox area;
    StructureList structures;
    int tree_count;
    TreeSpan trees[TILE_MAX_SPANS(LAST_TREE_LEVEL)];
    // Row by row from the north. Beyond LAST_TREE_LEVEL they include the trees, as raised ground.
    Column columns[CHUNK_AREA];
} Tile;

// NULL stands for all columns. Without a description there are no structures.
void tile_sample(Tile *tile, const Land *land, const GeneratorDesc *desc, Slice slice, ChunkPos pos,
                 const ColumnSet *columns);
// Builds the tile's chunk at height `chunk_y`.
void tile_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk);

// Metres from a cell's lowest corner to where it is sampled, along each axis.
static inline int32_t sample_offset(int level)
{
    return (1 << level) / 2;
}

// Where the column at an index of a tile is sampled.
static inline VoxelPos column_sample(ChunkPos tile, int index)
{
    VoxelPos origin = chunk_origin(tile);
    int32_t offset = sample_offset(tile.level);
    return (VoxelPos){origin.x + (index % CHUNK_SIZE << tile.level) + offset, 0,
                      origin.z + (index / CHUNK_SIZE << tile.level) + offset};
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
