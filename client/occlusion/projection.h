// Where in the picture a quad of land falls: what shaders/land.vert works out, done on the CPU.
// Plain functions, inlined because they run for each of 100,000 quads a frame.
#pragma once

#include "client/mesh/batches.h"
#include "client/mesh/float4.h"

#define NEAR_PLANE 0.05F // metres. Depth is this over the distance, so infinity is zero.

// As in the shader.
#define OVERLAP_PIXELS (1.0F / 40)
#define MAX_OVERLAP_CELLS 0.06F

#define ROUNDING_PIXELS (1.0F / 32) // more than either we or the driver round a corner by
#define UNCLIPPED_DEPTH (2 * NEAR_PLANE)
#define EXACT_PIXELS 8192.0F // from the picture's corner, within which floats are exact enough

typedef struct {
    // For each axis, what a metre along it adds to the depth, and to x and y times the depth.
    float depth_of[3], x_of[3], y_of[3];
    // The way back: what is a metre along the gaze at the first pixel, and how that moves.
    Float4 first_ray, ray_per_column, ray_per_row;
    Float4 eye_fraction;
    float overlap; // radians
} Projector;

// Four points, in metres from the eye.
typedef struct {
    Float4 along[3];
} Corners;

// In pixels, whose centres are at whole numbers, and metres.
typedef struct {
    Float4 x, y, depth;
} Projection;

static inline Projector projector_make(const Frustum *frustum, int width, int height)
{
    float half_width = (float)width / 2, half_height = (float)height / 2;
    Projector projector = {.overlap = OVERLAP_PIXELS * frustum->spread_y / half_height};
    for (int axis = 0; axis < 3; axis++) {
        float depth = frustum->forward[axis];
        projector.depth_of[axis] = depth;
        projector.x_of[axis] =
            frustum->right[axis] / frustum->spread_x * half_width + depth * (half_width - 0.5F);
        projector.y_of[axis] =
            frustum->up[axis] / frustum->spread_y * half_height + depth * (half_height - 0.5F);
        projector.ray_per_column[axis] = frustum->right[axis] * frustum->spread_x / half_width;
        projector.ray_per_row[axis] = frustum->up[axis] * frustum->spread_y / half_height;
        projector.first_ray[axis] = depth - projector.ray_per_column[axis] * (half_width - 0.5F) -
                                    projector.ray_per_row[axis] * (half_height - 0.5F);
        projector.eye_fraction[axis] = frustum->fraction[axis];
    }
    return projector;
}

static inline Float4 corners_dot(const Corners *corners, const float weights[3])
{
    return weights[0] * corners->along[0] + weights[1] * corners->along[1] +
           weights[2] * corners->along[2];
}

static inline Float4 corners_distances(const Corners *corners)
{
    const Float4 *along = corners->along;
    return float4_sqrt(along[0] * along[0] + along[1] * along[1] + along[2] * along[2]);
}

static inline Projection projector_project(const Projector *projector, const Corners *corners)
{
    Float4 depth = corners_dot(corners, projector->depth_of);
    Float4 scale = 1 / depth;
    return (Projection){corners_dot(corners, projector->x_of) * scale,
                        corners_dot(corners, projector->y_of) * scale, depth};
}

// False if it comes so near, or goes so far outside the picture, that x and y say nothing sure.
static inline bool projection_is_sure(Projection projection)
{
    return float4_all((projection.depth > UNCLIPPED_DEPTH) &
                      (float4_abs(projection.x) + float4_abs(projection.y) < EXACT_PIXELS));
}

// 1 for the corners that are at a face's far end along an axis. They go round it anticlockwise.
SPECIALISED Float4 corner_ends(Face face, int axis)
{
    int turns = (axis + 3 - (int)face / 2) % 3;
    if (turns == 0)
        return float4_of(0);
    return (turns == 1) == (face & 1) ? (Float4){0, 1, 1, 0} : (Float4){0, 0, 1, 1};
}

static inline Float4 span_in_cells(QuadSpan span)
{
    return float4_from((Int4){span.x, span.y, span.z}) * (Float4){1, 1.0F / FILL_STEPS, 1};
}

// Cuts off what a neighbour hides of an upright wall. False if that is all of it.
SPECIALISED bool cut_wall(const DrawPlace *place, Face face, Quad *quad)
{
    if (face / 2 == 1 || !(quad->place & QUAD_WALL))
        return true;
    int floor = place->floors[face < FACE_DOWN ? face : face - 2] * FILL_STEPS;
    uint32_t cut = quad_pack((QuadSpan){.y = MAX(floor - quad_corner(*quad).y, 0)});
    if (cut >= quad_pack((QuadSpan){.y = quad_size(*quad).y}))
        return false;
    quad->place += cut;
    quad->look -= cut;
    return true;
}

// False if the quad looks away.
SPECIALISED bool projector_place(const Projector *projector, const DrawPlace *place, Face face,
                                 Quad quad, Corners *corners)
{
    QuadSpan low = quad_corner(quad), size = quad_size(quad);
    const int starts[3] = {low.x, low.y, low.z}, lengths[3] = {size.x, size.y, size.z};
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        Float4 units = float4_of((float)starts[axis]);
        if (axis != (int)face / 2)
            units += (float)lengths[axis] * corner_ends(face, axis);
        float unit = axis == 1 ? place->cell_size / FILL_STEPS : place->cell_size;
        corners->along[axis] = place->origin[axis] + units * unit - projector->eye_fraction[axis];
    }
    float plane = corners->along[face / 2][0];
    return face & 1 ? plane < 0 : plane > 0;
}

// Boxes in the picture, one for each of four quads.
typedef struct {
    Float4 x, y, half_width, half_height;
    Int4 sure; // or the quad comes too near for its box to be known
} RoughBoxes;

// Each holds its quad, overlap and all, and takes a fraction of the time that its corners do.
// `corners` and `sizes` are the quads' first two words.
SPECIALISED RoughBoxes projector_bound(const Projector *projector, const DrawPlace *place,
                                       Face face, Int4 corners, Int4 sizes)
{
    Float4 depth = {0}, x = {0}, y = {0}, half_depth = {0}, halves[3];
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        // A field is not shifted down: its lowest bit is in the unit instead.
        uint32_t field = quad_pack(axis == 0   ? (QuadSpan){.x = 2 * CHUNK_SIZE - 1}
                                   : axis == 1 ? (QuadSpan){.y = 2 * CHUNK_STEPS - 1}
                                               : (QuadSpan){.z = 2 * CHUNK_SIZE - 1});
        float unit = place->cell_size / (float)((field & -field) * (axis == 1 ? FILL_STEPS : 1));
        Float4 middle = place->origin[axis] - projector->eye_fraction[axis] +
                        float4_from(corners & (int32_t)field) * unit;
        if (axis != (int)face / 2) {
            halves[axis] = float4_from(sizes & (int32_t)field) * (unit / 2);
            middle += halves[axis];
            halves[axis] += MAX_OVERLAP_CELLS * place->cell_size;
            half_depth += halves[axis] * fabsf(projector->depth_of[axis]);
        }
        depth += middle * projector->depth_of[axis];
        x += middle * projector->x_of[axis];
        y += middle * projector->y_of[axis];
    }
    Float4 nearest = depth - half_depth, scale = 1 / depth;
    RoughBoxes boxes = {x * scale, y * scale, .sure = nearest > UNCLIPPED_DEPTH};
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        if (axis == (int)face / 2)
            continue;
        boxes.half_width +=
            halves[axis] * float4_abs(projector->x_of[axis] - boxes.x * projector->depth_of[axis]);
        boxes.half_height +=
            halves[axis] * float4_abs(projector->y_of[axis] - boxes.y * projector->depth_of[axis]);
    }
    boxes.half_width = boxes.half_width / nearest + ROUNDING_PIXELS;
    boxes.half_height = boxes.half_height / nearest + ROUNDING_PIXELS;
    return boxes;
}

// Moves the edges outwards, all but the top of an upright quad. It must not be a buried one.
SPECIALISED void projector_overlap(const Projector *projector, Face face, float cell_size,
                                   Corners *corners)
{
    Float4 step = projector->overlap * corners_distances(corners);
    float steepness = 1 / (fabsf(corners->along[face / 2][0]) + 1e-4F);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        if (axis == (int)face / 2)
            continue;
        Float4 metres = step * (1 + float4_abs(corners->along[axis]) * steepness);
        Float4 outwards = (axis == 1 ? 1.0F : 2.0F) * corner_ends(face, axis) - 1;
        corners->along[axis] +=
            float4_min(metres, float4_of(MAX_OVERLAP_CELLS * cell_size)) * outwards;
    }
}
