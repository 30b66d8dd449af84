// Trees at every level. Levels 0 and 1 draw a tree's shape, level 2 raises the ground to its crown,
// level 3 has a cell for each plot, and from there on a wood is a canopy.
#pragma once

#include "common/chunk.h"
#include "server/gen/plots.h"

enum {
    LAST_TREE_LEVEL = 1,
};

typedef struct Tile Tile;

// Lists a tile's trees, or at coarser levels adds them to its columns. Its structures must be
// known.
void trees_place(Tile *tile, const Land *land);
// Adds the listed trees to the tile's chunk at height `chunk_y`.
void trees_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk);

// A height in metres that the tree stays below.
int32_t tree_top(const TreeSpan *span);

// True if trees cover most of the ground here.
static inline bool column_is_wooded(const Column *column)
{
    return column->tree_chance > TREE_CHANCE_FULL / 2;
}
