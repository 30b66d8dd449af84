// Trees at every level. Each plot of the map has one spot where a tree may stand, the same at all
// levels. Levels 0 and 1 draw its shape, level 2 raises the ground to its crown, level 3 has a cell
// for each plot, and from there on a wood is a canopy.
#pragma once

#include "common/chunk.h"
#include "server/gen/species.h"

enum {
    PLOT_SHIFT = 3, // plots are 8 m square
    LAST_TREE_LEVEL = 1,
    // Plots across a tile of that level, with those around it whose trees may reach in.
    PLOT_MARGIN = (TREE_MAX_REACH >> PLOT_SHIFT) + 1,
    TILE_TREE_PLOTS = (CHUNK_SIZE << LAST_TREE_LEVEL >> PLOT_SHIFT) + 2 * PLOT_MARGIN,
    TILE_MAX_TREES = TILE_TREE_PLOTS * TILE_TREE_PLOTS,
};

typedef struct {
    VoxelPos foot; // the trunk's lowest voxel, in its north-west corner
    float scale;
    uint8_t species;
    uint8_t turn; // one of the eight ways to turn and mirror its shape
} Tree;

typedef struct Tile Tile;

// Lists a tile's trees, or at coarser levels adds them to its columns. Its structure must be known.
void trees_place(Tile *tile, const Land *land);
// Adds the listed trees to the tile's chunk at height `chunk_y`.
void trees_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk);

// True if leaves may come within `distance` metres of a column; at most 60 may be asked for.
bool trees_stand_near(const Land *land, int32_t x, int32_t z, int32_t distance);
// A height in metres that the tree stays below.
int32_t tree_top(const Tree *tree);

// True if trees cover most of the ground here.
static inline bool column_is_wooded(const Column *column)
{
    return column->tree_chance > TREE_CHANCE_FULL / 2;
}
