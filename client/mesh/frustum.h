// What a camera can see, in metres from its eye. It has no far end. Plain data.
#pragma once

#include "client/mesh/float4.h"
#include "common/coords.h"

enum {
    FRUSTUM_SIDES = 4,
};

// Unit normals that point inwards. All zeros lets everything pass.
typedef struct {
    Float4 sides[3]; // for each axis, the four sides' parts along it
    Float4 back;     // x, y and z of one behind the eye, where large boxes slip between the sides
    float margin;    // metres by which they all stand back from the eye
} Planes;

// In metres from the eye, as x, y, z and zero.
typedef struct {
    Float4 centre, half_size;
} Bounds;

typedef struct {
    Point eye;
    VoxelPos anchor;   // the voxel that holds the eye; the GPU gets places as whole metres from it
    float fraction[3]; // the eye, from the anchor
    float right[3], up[3], forward[3];
    float spread_x, spread_y; // tangents of half the field of view
    Planes planes;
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

// False only if none of the box is in sight.
static inline bool frustum_meets(const Frustum *frustum, Bounds box)
{
    const Planes *planes = &frustum->planes;
    Float4 sides = float4_of(planes->margin);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++)
        sides += planes->sides[axis] * box.centre[axis] +
                 float4_abs(planes->sides[axis]) * box.half_size[axis];
    Float4 back = planes->back * box.centre + float4_abs(planes->back) * box.half_size;
    return float4_all(sides >= 0) && float4_sum(back) + planes->margin >= 0;
}
