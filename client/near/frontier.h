// A near chunk's frontier: its opaque voxels that have air, water or glass beside them.
//
// It is searched for once. The chunk keeps a copy of the voxels just beyond its borders, so after
// that any edit, on either side of a border, is a look at seven voxels.
//
// Plain data, for one thread at a time. Its creator frees it.
#pragma once

#include "common/chunk.h"
#include "common/memory.h"

typedef struct {
    uint16_t index;
    Material material;
    uint8_t open; // a bit for each face with air, water or glass beside it
    uint8_t wet;  // those with water
    bool under_glass;
} FrontierVoxel;

typedef ARRAY(FrontierVoxel) FrontierVoxels;

// Where the changes to a frontier go.
typedef struct {
    // A voxel joined the frontier, or is still in it with another material or other open faces.
    void (*add)(void *context, FrontierVoxel voxel);
    void (*remove)(void *context, uint16_t index);
    void *context;
} FrontierListener;

typedef struct {
    Material *voxels; // NULL while all are `uniform`
    Material uniform;
    Material beyond[FACE_COUNT][CHUNK_AREA];
    bool with_buried; // counts every opaque voxel in, for the dense adapter
} Frontier;

// Both start with rock beyond every border.
void frontier_init(Frontier *frontier, const Chunk *chunk);
void frontier_init_uniform(Frontier *frontier, Material material);
void frontier_free(Frontier *frontier);

// Copies the layer of a neighbour that touches this face.
void frontier_set_beyond(Frontier *frontier, Face face, const Chunk *neighbour);
void frontier_set_beyond_uniform(Frontier *frontier, Face face, Material material);

// Appends the whole frontier.
void frontier_find(const Frontier *frontier, FrontierVoxels *found);

// Changes a voxel, and tells the listener of the up to seven that it affects. The place is counted
// from the chunk's lowest voxel, and may be one step beyond a border.
void frontier_edit(Frontier *frontier, VoxelPos place, Material material,
                   const FrontierListener *listener);
