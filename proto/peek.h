// The chunks that a player who peeks along the hidden axis holds: the eight of level 0 that are
// nearest the eye, in their own slice and in a few to either side. Each has one slot, the same at
// both ends, and replaces what was there, so none is ever unloaded.
#pragma once

#include "common/slice.h"

enum {
    PEEK_DEPTH = 3,              // metres along the hidden axis, each way
    PEEK_RANGE = CHUNK_SIZE / 2, // metres around the eye that the chunks are sure to cover
    PEEK_CORNERS = 8,
    PEEK_LAYERS = 8, // a power of two, and more than twice the depth
};

static inline int peek_layer(Slice slice)
{
    return slice.hidden & (PEEK_LAYERS - 1);
}

static inline int peek_corner(ChunkPos pos)
{
    return (pos.x & 1) | (pos.y & 1) << 1 | (pos.z & 1) << 2;
}

// The chunk that belongs in a corner. It may be outside the world.
static inline ChunkPos peek_chunk(Point eye, int corner)
{
    Point lowest = {eye.x - PEEK_RANGE, eye.y - PEEK_RANGE, eye.z - PEEK_RANGE};
    ChunkPos pos = chunk_of_voxel(voxel_of_point(lowest), 0);
    int odd = corner ^ peek_corner(pos);
    return (ChunkPos){pos.x + (odd & 1), pos.y + (odd >> 1 & 1), pos.z + (odd >> 2), 0};
}
