// The operation that empties what is solid, and leaves a shell.
#pragma once

#include "server/operations/operation.h"

enum {
    HOLLOW_MAX_THICKNESS = 16,
};

// A solid voxel stays if it is within `thickness` steps of one that is not solid, or of the outside
// of the box, which must be in the world.
Operation *hollow_create(VoxelBox box, int thickness);
