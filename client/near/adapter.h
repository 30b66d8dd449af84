// The ways of drawing a near chunk. An adapter is told of the frontier and of its changes, and
// never looks at the chunk itself.
#pragma once

#include "client/mesh/slope_map.h"
#include "client/near/frontier.h"
#include "client/near/instances.h"

// A chunk's instances, by the way they face, so that those facing away are culled together.
typedef struct {
    Instances faces[FACE_COUNT];
    SlopeMap slope_map; // as it was at the reset: only distant faces are lit by it
} FaceSet;

typedef struct {
    // Fills an empty set. It runs on a worker.
    void (*reset)(FaceSet *set, const FrontierVoxel *voxels, size_t count);
    void (*add)(FaceSet *set, FrontierVoxel voxel);
    void (*remove)(FaceSet *set, uint16_t index);
    bool replaces_mesh;
    bool with_buried; // wants every solid voxel, not only the frontier
} NearAdapter;

// An instance for each open face.
extern const NearAdapter frontier_adapter;
// No instances: it leaves the chunk to its greedy mesh, which every edit has rebuilt.
extern const NearAdapter mesher_adapter;
// All six faces of every solid voxel.
extern const NearAdapter dense_adapter;
