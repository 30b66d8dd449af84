// All that is kept for a chunk in the near band: its frontier, the adapter's instances of it, and
// its scenery.
//
// A worker builds it, and then hands it to the render thread, which destroys it.
#pragma once

#include "client/mesh/terrain.h"
#include "client/near/adapter.h"

typedef struct {
    ChunkPos pos;
    const NearAdapter *adapter;
    Frontier frontier;
    FaceSet faces;
    Instances plants;
    uint8_t known_sides;
    uint8_t low, high; // voxels between which all that it ever drew lies
} NearChunk;

// A neighbour's payload is NULL if it is not held at level 0.
NearChunk *near_chunk_build(ChunkPos pos, const NearAdapter *adapter, const Blob *payload,
                            Blob *const neighbours[FACE_COUNT], Workbench *bench);
void near_chunk_destroy(NearChunk *chunk, Slots *slots);

// As frontier_edit.
void near_chunk_edit(NearChunk *chunk, VoxelPos place, Material material);
size_t near_chunk_face_count(const NearChunk *chunk);
// Gives up the instances, and leaves the drawing to the mesh from now on.
void near_chunk_fall_back(NearChunk *chunk, Slots *slots);
// Uploads what changed, and returns what to draw.
NearParts near_chunk_upload(NearChunk *chunk, Slots *slots);
