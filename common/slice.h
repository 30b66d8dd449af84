// The world has a fourth axis, w, and is seen one slice of three axes at a time: (x, y, z) at a
// fixed w or, turned, (w, y, z) at a fixed x. The fixed axis is the hidden one.
//
// Points, voxels, cells and chunks are local to a slice, so when it is turned their x is the
// world's w. Only Voxel4 and Point4 are the same in every slice.
#pragma once

#include "common/coords.h"

#include <math.h>

enum {
    // As wide as x, so that every slice has the same extent.
    WORLD_MIN_W = WORLD_MIN_X,
    WORLD_END_W = WORLD_END_X,
};

typedef struct {
    bool turned;
    int32_t hidden; // w, or x if it is turned
} Slice;

// All zero: the slice of those who never use the fourth axis.
#define SLICE_HOME ((Slice){false, 0})

typedef struct {
    int32_t x, y, z, w;
} Voxel4;

typedef struct {
    double x, y, z, w;
} Point4;

static inline bool slice_equal(Slice a, Slice b)
{
    return a.turned == b.turned && a.hidden == b.hidden;
}

static inline bool slice_is_home(Slice slice)
{
    return slice_equal(slice, SLICE_HOME);
}

// Safe on untrusted values.
static inline bool slice_in_world(Slice slice)
{
    return slice.hidden >= WORLD_MIN_W && slice.hidden < WORLD_END_W;
}

// A map key, distinct for all slices and zero for home.
static inline uint64_t slice_key(Slice slice)
{
    return (uint64_t)slice.turned << 32 | (uint32_t)slice.hidden;
}

static inline Slice slice_of_key(uint64_t key)
{
    return (Slice){key >> 32 != 0, (int32_t)(uint32_t)key};
}

// The slice whose land a level shows: that at the nearest multiple of a cell's width which is in
// the world, and the greater of two as near. So a step leaves most coarse levels as they were.
static inline Slice slice_at_level(Slice slice, int level)
{
    int32_t width = 1 << level;
    int32_t nearest = floor_shift(slice.hidden + width / 2, level) * width;
    return (Slice){slice.turned, MIN(nearest, WORLD_END_W - width)};
}

static inline Voxel4 voxel4_of(Slice slice, VoxelPos local)
{
    if (slice.turned)
        return (Voxel4){slice.hidden, local.y, local.z, local.x};
    return (Voxel4){local.x, local.y, local.z, slice.hidden};
}

// One of the two slices that hold a voxel.
static inline Slice voxel4_slice(Voxel4 voxel, bool turned)
{
    return (Slice){turned, turned ? voxel.x : voxel.w};
}

// Where the voxel is in that slice.
static inline VoxelPos voxel4_local(Voxel4 voxel, bool turned)
{
    return (VoxelPos){turned ? voxel.w : voxel.x, voxel.y, voxel.z};
}

static inline bool slice_contains(Slice slice, Voxel4 voxel)
{
    return slice_equal(slice, voxel4_slice(voxel, slice.turned));
}

// A slice is a metre thick, and its points are in the middle of that metre.
static inline Point4 point4_of(Slice slice, Point local)
{
    double hidden = slice.hidden + 0.5;
    if (slice.turned)
        return (Point4){hidden, local.y, local.z, local.x};
    return (Point4){local.x, local.y, local.z, hidden};
}

// The point must be finite and near the world.
static inline Slice point4_slice(Point4 point, bool turned)
{
    return (Slice){turned, voxel_of_point((Point){turned ? point.x : point.w, 0, 0}).x};
}

static inline Point point4_local(Point4 point, bool turned)
{
    return (Point){turned ? point.w : point.x, point.y, point.z};
}

// Swaps the shown x for the hidden axis. The point stays in its voxel, which both slices hold.
static inline void slice_turn(Slice *slice, Point *local)
{
    Point4 point = point4_of(*slice, *local);
    *slice = point4_slice(point, !slice->turned);
    *local = point4_local(point, slice->turned);
}
