// A plot is the 16 by 16 columns of one Minecraft chunk, in our heights: the chunk itself, or the
// shore or the open sea that stands in for a missing one. Plain data and pure functions.
#pragma once

#include "server/create/minecraft/reducer.h"
#include "server/formats/anvil/region.h"

typedef struct {
    const AnvilChunk *chunk; // if NULL, the surfaces say all
    Surface surfaces[ANVIL_AREA];
} Plot;

// The chunk must outlive the plot.
void plot_of_chunk(Plot *plot, const AnvilChunk *chunk);
// Of a chunk's plot, at any height.
Material plot_voxel(const Plot *plot, int column, int32_t y);
// The plots are in the order NW, NE, SW, SE.
void plots_to_square(const Plot plots[4], VoxelSquare *square);
