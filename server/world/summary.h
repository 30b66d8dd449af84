// What the voxels within a coarse cell amount to. A summary is read from a row's voxels, or made of
// the eight summaries below it. Plain data without padding, and pure functions.
//
// Heights are in metres above the cell's floor, areas in square metres and volumes in cubic metres.
#pragma once

#include "server/world/stack.h"

enum {
    STACK_LEVEL = CHUNK_SHIFT, // where a cell is as wide as a stack
};

enum {
    GROUND_KNOWN = 1, // if not, nothing was taken away near the cell, and the rest is zero
    GROUND_HAS_PLANTS = 2,
    GROUND_CLEARED = 4,  // more than a few voxels are gone from this row or the next
    GROUND_STRIPPED = 8, // and plants or the land's surface are among them
    GROUND_DRAINED = 16,
};

// The land, trees included, as the edits have left it.
typedef struct {
    uint64_t volume, was_volume;
    uint64_t air, water;     // above the ground
    uint32_t bared;          // the area from which the voxel above is gone
    uint16_t peak, was_peak; // of the highest column
    uint32_t lowest;         // the top of the lowest column
    Material material;       // the commonest on top, under any plants
    uint8_t flags;
    uint16_t unused;
} GroundSummary;

// What was placed in the open. All zeros if nothing was.
typedef struct {
    uint32_t area; // from above
    uint16_t top, bottom;
    uint16_t length[3]; // along x, y and z, of what stands out; gaps do not count
    Material material;  // the commonest near the top, from above
    uint8_t rests;      // 1 if any of it is on the ground
} BuiltSummary;

// Placed water with nothing built over it.
typedef struct {
    uint32_t area, top;
} PoolSummary;

typedef struct {
    GroundSummary ground;
    BuiltSummary built;
    PoolSummary pool;
} Summary;

// Where a level's summaries of one row are: columns one after another, as in a chunk.
static inline int summary_index(int level, int x, int y, int z)
{
    int across = CHUNK_SIZE >> level;
    return (z * across + x) * across + y;
}

// All the cells of a row that was read, at level 1 or 2.
void summarise_row(const Stack *stack, int row, int level, Summary *cells);
// The cell of `level` whose children these are, in the order of octants.
Summary summary_of_children(const Summary *const children[8], int level);
// A guess at untouched land from one column of it, for the cell of `level` at height `y`.
GroundSummary summary_of_surface(Surface surface, int level, int y);
