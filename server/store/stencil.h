// Voxels to be placed in the world, sorted into their chunks. One thread at a time may use it.
#pragma once

#include "common/chunk.h"
#include "common/map.h"
#include "common/memory.h"

// A later voxel replaces an earlier one at the same place.
typedef ARRAY(VoxelChange) StencilChunk;

// All zeros is an empty stencil.
typedef struct {
    Map chunks;   // StencilChunk by chunk_key
    VoxelBox box; // around all its voxels
} Stencil;

void stencil_free(Stencil *stencil);
// The voxel must be in the world.
void stencil_add(Stencil *stencil, VoxelPos voxel, Material material);
void stencil_paint(const Stencil *stencil, ChunkPos pos, Chunk *chunk);
