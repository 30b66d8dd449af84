// The operation that fills a basin with water.
#pragma once

#include "server/operations/operation.h"

enum {
    FLOOD_MAX_RADIUS = 1024,
};

// Fills the air that is joined to `start` at its height or below. It fails, naming the place, if
// the water would run further than `radius` metres along x or z. The start must be in the world.
Operation *flood_fill_create(VoxelPos start, int radius);
