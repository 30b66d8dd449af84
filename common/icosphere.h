// The map as a sphere of radius 1, and the icospheres whose vertices the globe is sampled at.
//
// y points to the north pole, z to x = 0 on the equator, and x to the east of that. The order of
// the vertices is part of the protocol. Plain data, for any thread.
#pragma once

#include "common/coords.h"

#include <math.h>

enum {
    ICOSPHERE_FINEST = 7,
};

#define PLANET_RADIUS (WORLD_END_X / M_PI) // metres

// A level's vertices are the first ones of every finer level. Triangle t becomes 4t to 4t + 3.
typedef struct {
    int level;
    Point *vertices;
    uint32_t (*triangles)[3]; // anticlockwise from outside
} Icosphere;

static inline size_t icosphere_triangles(int level)
{
    return (size_t)20 << 2 * level;
}

static inline size_t icosphere_vertices(int level)
{
    return icosphere_triangles(level) / 2 + 2;
}

// The caller frees it.
Icosphere icosphere_create(int level);
void icosphere_free(Icosphere *sphere);

// The triangle that a direction passes through, and its corners' shares there, which sum to one.
size_t icosphere_locate(const Icosphere *sphere, Point direction, double shares[3]);

// Between a unit vector and a place on the map. Height is ignored, and comes back as zero.
Point sphere_from_map(Point place);
VoxelPos sphere_to_map(Point direction);
