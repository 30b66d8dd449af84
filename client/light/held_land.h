// The light's own copy of the chunks that the client holds, and the heights that it reads from
// them.
//
// For one thread at a time. Its creator closes it.
#pragma once

#include "common/map.h"
#include "proto/codec.h"

enum {
    HEIGHT_NONE = WORLD_MIN_Y,
};

// The top of the highest thing of each kind in a column of voxels, in metres.
typedef struct {
    int16_t roof;   // of what stops light
    int16_t water;  // its surface
    int16_t canopy; // of leaves or the roof; from here up the sky is open
} ColumnTops;

// For the columns of a level-0 chunk, by z and then x.
typedef struct {
    ColumnTops columns[CHUNK_AREA];
} TopsTile;

typedef struct {
    Map payloads;
    Codec *codec;
    Chunk *chunk;
    Blob *decoded; // the payload that `chunk` is of
} HeldLand;

void held_land_open(HeldLand *land);
void held_land_close(HeldLand *land);

// The payload is borrowed, and NULL drops the chunk. False if that changes nothing.
bool held_land_put(HeldLand *land, ChunkPos pos, Blob *payload);
// Good until the next call. NULL if the chunk is not held.
const Chunk *held_land_read(HeldLand *land, ChunkPos pos);
// For the columns of the level-0 chunks at x and z, from the finest chunk held at each height.
void held_land_find_tops(HeldLand *land, int32_t x, int32_t z, TopsTile *tile);

static inline bool material_stops_light(Material material)
{
    return material_is_opaque(material) && !material_is_leaves(material);
}
