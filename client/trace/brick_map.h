// The chunks that are on screen, as rays find them: a tree of directories over the whole world,
// whose leaves are chunks of any level. Every point is in one chunk at most.
//
// A directory's entries are as wide as a chunk of level 12, 9, 6, 3 or 0. A chunk of a level
// between those fills 2³ or 4³ entries.
//
// Plain data for one thread. Its creator closes it, and must not move it.
#pragma once

#include "client/mesh/chunk_sink.h"
#include "client/trace/brick_pool.h"

enum {
    MAP_TIERS = 5,
    MAP_SHIFT = CHUNK_SHIFT + MAP_TIERS * GRID_SHIFT, // of a root's width in metres
    MAP_ROOTS = 2, // from west to east. They are the pool's first pages.
};

// Added to a voxel's place, it gives its place in the map, which is never negative.
#define MAP_OFFSET ((VoxelPos){-WORLD_MIN_X, -WORLD_MIN_Z, -WORLD_MIN_Z})

typedef struct {
    ChunkSink sink;
    BrickPool pool;
    ARRAY(PoolAddress) stale; // directories whose boxes are out of date
    size_t left_out;          // chunks, for want of room, since it was opened
    uint64_t version;         // changes whenever what is shown does
} BrickMap;

void brick_map_open(BrickMap *map, size_t limit_bytes);
void brick_map_close(BrickMap *map);

// It must be called between any change and the next flush of the pool.
void brick_map_commit(BrickMap *map);

// What is shown at a voxel in the world. Air, if nothing is.
Material brick_map_material(const BrickMap *map, VoxelPos voxel);
// Visits each lamp in the shown chunks of level 0.
void brick_map_lamps(const BrickMap *map,
                     void (*visit)(void *context, VoxelPos voxel, Material lamp), void *context);
