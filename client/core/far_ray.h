// Pointing at land at any distance: a ray through whichever levels the replica holds.
#pragma once

#include "client/core/replica.h"

typedef struct {
    Point origin, direction; // the second is a unit
    double range;            // metres
    bool passes_plants;      // and so finds the ground under a wood
} FarRay;

typedef struct {
    VoxelPos voxel; // in a coarse cell, the one where the ray met what is filled of it
    Face face;      // by which the ray entered
    Material material;
    double metres;
} FarHit;

// The first solid that the ray enters. One that starts inside land comes out of it first.
bool far_ray_cast(Replica *replica, FarRay ray, FarHit *hit);

// Where a ray's line crosses a box. It misses if `enters` is above `leaves`.
typedef struct {
    double enters, leaves; // metres along the ray
    Face entry, exit;
} Crossing;

Crossing far_ray_cross(FarRay ray, Point low, Point high);
