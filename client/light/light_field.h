// Keeps the light around the eye up to date as chunks come, go and change. It stores no light: it
// knows which voxels are out of date, and gives out patches for a copy of them that wraps round.
//
// There are two windows that follow the eye. The volume is a cube of level-0 chunks, and has the
// light of each voxel. The map is much wider, and has the tops of each column.
//
// Plain work for one thread at a time. Its creator destroys it.
#pragma once

#include "client/light/flood.h"

enum {
    VOLUME_MAX_CHUNKS = 6, // along an edge
    MAP_TILES = 16,        // the same
    MAX_HAND_LAMPS = 8,
};

// What the light is wanted for. It has no padding, so that two can be compared as bytes.
typedef struct {
    VoxelPos eye;
    int32_t chunks; // along the volume's edge; another number starts it afresh
    int32_t hand_lamp_count;
    VoxelPos hand_lamps[MAX_HAND_LAMPS]; // other players'
} LightFocus;

typedef struct {
    int32_t x, z;                   // in level-0 chunks
    int16_t heights[CHUNK_AREA][2]; // of the roof and of the water
} TopsPatch;

// All zeros is an empty one. Its creator frees it.
typedef struct {
    ARRAY(LightPatch) patches;
    ARRAY(TopsPatch) tops;

    // How things stand once those are applied.
    int32_t chunks;
    VoxelBox volume, map;
    ChunkList unlit;       // in the volume, where the copy still has the light of some other place
    bool has_lamps;        // false only if no lamp lights the volume
    bool complete;         // nothing is out of date
    uint8_t eye_levels[4]; // red, green, blue and sky
    int32_t eye_water;     // the height of the water's surface at the eye, or HEIGHT_NONE
} LightUpdate;

typedef struct LightField LightField;

LightField *light_field_create(void);
void light_field_destroy(LightField *field);

// The payload is borrowed, and NULL unloads the chunk. No voxel outside `changed` is different.
void light_field_put(LightField *field, ChunkPos pos, Blob *payload, VoxelBox changed);
// Replaces the update with one of at most this many patches, the nearest to the eye first.
void light_field_update(LightField *field, const LightFocus *focus, size_t most_patches,
                        LightUpdate *update);

void light_update_free(LightUpdate *update);
// Metres from a point within which the volume's copy has light.
double light_update_range(const LightUpdate *update, Point point);
