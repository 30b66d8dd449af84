// All of an import's heights, on the world's own map, while they are mended. A node is a place in
// the grid, counted row by row from the north-west.
#pragma once

#include "common/memory.h"

enum {
    GRID_MAX_NODES = 1 << 27, // mending takes up to 20 bytes for each
};

// Its owner frees it.
typedef struct {
    int32_t first_x, first_z; // of node 0, in spacings
    int32_t width, depth;     // in nodes
    int32_t spacing;          // metres
    float *heights;           // interpolated; not a number in a void
    float *samples;           // the nearest value in the data, so that what is flat there is flat
    int16_t *waters;          // as in a HeightParcel
    float step;               // metres between the values that the data can have; or zero
    bool drawn;               // rather than measured, so that a flat need not be a lake
} HeightGrid;

typedef ARRAY(uint32_t) NodeList;

// Allocates the three arrays for the width and the depth: all void, and dry.
void grid_allocate(HeightGrid *grid);
void grid_free(HeightGrid *grid);

static inline size_t grid_nodes(const HeightGrid *grid)
{
    return (size_t)grid->width * grid->depth;
}

// Those to the west, east, north and south. Returns their count, which is below four at an edge.
static inline int grid_neighbours(const HeightGrid *grid, uint32_t node, uint32_t neighbours[4])
{
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a grid that has a node has a width
    uint32_t width = grid->width, x = node % width;
    int count = 0;
    if (x > 0)
        neighbours[count++] = node - 1;
    if (x + 1 < width)
        neighbours[count++] = node + 1;
    if (node >= width)
        neighbours[count++] = node - width;
    if (node + width < grid_nodes(grid))
        neighbours[count++] = node + width;
    return count;
}

// Nodes that touch one another and are alike.
typedef struct {
    NodeList nodes;
    NodeList rim;  // the nodes around it, once for each side that they share with it
    size_t ending; // sides of its nodes that are the grid's edge
} Patch;

// Whether `node` belongs with `seed`. A node that does not belong with itself is in no patch.
typedef bool PatchRule(const HeightGrid *grid, uint32_t seed, uint32_t node);
typedef void PatchVisitor(void *context, HeightGrid *grid, const Patch *patch);

void grid_each_patch(HeightGrid *grid, PatchRule *belongs, PatchVisitor *visit, void *context);

// Metres from each node to the nearest for which `is_source(grid, node, node)`, to within 8%, and
// infinite if there is none. The caller frees them.
float *grid_distances(const HeightGrid *grid, PatchRule *is_source);
