// The map of an imported land's area, whose samples GLOBE messages carry in place of the planet's.
#pragma once

#include "common/coords.h"

enum {
    LAND_MAP_SIDE = 640, // samples, at the most
};

// Its samples go row by row from the north-west, each from the middle of its square.
typedef struct {
    int32_t west, north;  // x and z of its corner
    int32_t step;         // metres; zero for no map
    int32_t width, depth; // in samples
} LandMap;

static inline LandMap land_map_of(VoxelBox area)
{
    int32_t across = area.max.x - area.min.x, along = area.max.z - area.min.z;
    int32_t step = MAX(across, along) / LAND_MAP_SIDE + 1;
    return (LandMap){area.min.x, area.min.z, step, across / step + 1, along / step + 1};
}

static inline size_t land_map_samples(LandMap map)
{
    return (size_t)map.width * map.depth;
}

static inline VoxelPos land_map_place(LandMap map, size_t sample)
{
    int32_t x = map.west + (int32_t)(sample % map.width) * map.step + map.step / 2;
    int32_t z = map.north + (int32_t)(sample / map.width) * map.step + map.step / 2;
    return (VoxelPos){MIN(x, WORLD_END_X - 1), 0, MIN(z, WORLD_END_Z - 1)};
}
