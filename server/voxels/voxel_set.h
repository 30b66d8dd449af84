// Voxels to be placed in the world, sorted into their chunks. One thread at a time may use it.
#pragma once

#include "common/chunk.h"
#include "common/map.h"
#include "common/memory.h"

// A later voxel replaces an earlier one at the same place.
typedef ARRAY(VoxelChange) VoxelSetChunk;

// All zeros is an empty set.
typedef struct {
    Map chunks;   // VoxelSetChunk by chunk_key
    VoxelBox box; // around all its voxels
} VoxelSet;

void voxel_set_free(VoxelSet *set);
// The voxel must be in the world.
void voxel_set_add(VoxelSet *set, VoxelPos voxel, Material material);
void voxel_set_paint(const VoxelSet *set, ChunkPos pos, Chunk *chunk);
