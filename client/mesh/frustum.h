// What a camera can see, in metres from its eye. It has no far end. Plain data.
#pragma once

#include "common/coords.h"

#include <math.h>

enum {
    FRUSTUM_SIDES = 4,
    FRUSTUM_PLANES, // the last is behind the eye, where large boxes slip between the sides
};

typedef struct {
    Point eye;
    VoxelPos anchor;   // the voxel that holds the eye; the GPU gets places as whole metres from it
    float fraction[3]; // the eye, from the anchor
    float right[3], up[3], forward[3];
    float spread_x, spread_y; // tangents of half the field of view
    float planes[FRUSTUM_PLANES]
                [3]; // unit normals that point inwards; all zero lets everything pass
    float margin;    // metres by which the planes stand back from the eye
} Frustum;

// Angles are in degrees; `fov` is the vertical one.
Frustum frustum_make(Point eye, double yaw, double pitch, double fov, double aspect);

// A point as measured from the eye.
static inline Point frustum_offset(const Frustum *frustum, Point point)
{
    return (Point){point.x - frustum->eye.x, point.y - frustum->eye.y, point.z - frustum->eye.z};
}

// How far an offset goes along one of the frustum's axes.
static inline double frustum_along(const float axis[3], Point offset)
{
    return axis[0] * offset.x + axis[1] * offset.y + axis[2] * offset.z;
}

// False only if none of the box is in sight. Its centre is measured from the eye.
static inline bool frustum_meets_box(const Frustum *frustum, const float centre[3],
                                     const float half_size[3])
{
    bool inside = true;
    for (int side = 0; side < FRUSTUM_PLANES; side++) {
        float farthest = frustum->margin;
        for (int axis = 0; axis < 3; axis++) {
            float normal = frustum->planes[side][axis];
            farthest += normal * centre[axis] + fabsf(normal) * half_size[axis];
        }
        inside &= farthest >= 0;
    }
    return inside;
}
