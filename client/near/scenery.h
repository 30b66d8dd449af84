// Which grass, flower or shrub stands on a voxel: a pure function of the voxel and its place, so
// every client sees the same and none is sent or saved.
#pragma once

#include "client/mesh/quad.h"
#include "client/near/frontier.h"

// Also the layers of the plants' texture array.
typedef enum {
    PLANT_GRASS,
    PLANT_TALL_GRASS,
    PLANT_FERN,
    PLANT_SHRUB,
    PLANT_DRY_SHRUB,
    PLANT_SEAWEED,
    PLANT_POPPY,
    PLANT_DAISY,
    PLANT_BUTTERCUP,
    PLANT_LUPIN,
    PLANT_COUNT,
} Plant;

enum {
    PLANT_QUADS = 2, // crossed
};

// False if nothing grows there. The record holds the voxel's top and its material; in place of
// slopes it has the Plant and 16 random bits for its size and turn.
bool scenery_on(ChunkPos pos, FrontierVoxel voxel, Quad *record);
