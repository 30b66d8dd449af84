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

// The smallest box around both.
VoxelBox box_union(VoxelBox a, VoxelBox b);
// How many level-0 chunks a box touches, and each of them: column by column, which is cheapest for
// the generator.
int64_t box_chunk_count(VoxelBox box);
ChunkPos box_chunk_at(VoxelBox box, int64_t number);
// Sets those of a level-0 chunk's cells that lie in a box.
void paint_box(uint8_t cells[CHUNK_VOLUME], ChunkPos pos, VoxelBox box, uint8_t value);
