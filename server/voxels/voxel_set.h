// Voxels to be placed in the world, sorted into their chunks. One thread at a time may use it.
#pragma once

#include "common/chunk.h"
#include "common/error.h"
#include "common/map.h"
#include "common/memory.h"

enum {
    VOXEL_SET_MAX_CHUNKS = 40000, // that a reader of files may fill
    VOXEL_SET_REMARKS_SIZE = 1024,
};

// A later voxel replaces an earlier one at the same place.
typedef ARRAY(VoxelChange) VoxelSetChunk;

// All zeros is an empty set.
typedef struct {
    Map chunks;                           // VoxelSetChunk by chunk_key
    VoxelBox box;                         // around all its voxels
    char remarks[VOXEL_SET_REMARKS_SIZE]; // for whoever imports it: what its reader left out
} VoxelSet;

typedef struct {
    const char *path;
    const char *block_table; // the operator's file of foreign blocks; NULL or empty for none
    VoxelPos at;             // where its lowest corner goes
} VoxelFile;

// Adds a file's voxels to an empty set. Any thread may call it. The caller frees the set, also
// after a failure.
typedef bool VoxelReader(const VoxelFile *file, VoxelSet *set, Error *error);

void voxel_set_free(VoxelSet *set);
// The voxel must be in the world.
void voxel_set_add(VoxelSet *set, VoxelPos voxel, Material material);
void voxel_set_paint(const VoxelSet *set, ChunkPos pos, Chunk *chunk);
