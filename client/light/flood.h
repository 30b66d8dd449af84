// Works out the light in a box of voxels from nothing, by flood fill. Light fades to nothing within
// LIGHT_REACH, so the land that far around the box is all that it needs.
//
// A voxel's level is the best that any path from a source leaves. A step to a neighbour costs
// LIGHT_STEP, or LIGHT_DIAGONAL across an edge, which makes a pool of light nearly round. Such a
// step needs one of the two voxels that it passes between to be clear.
//
// One thread's working memory. Its creator destroys it.
#pragma once

#include "client/light/held_land.h"

enum {
    LIGHT_FULL = 110, // brightness goes as the cube of the level: see shaders/light.glsl
    LIGHT_SHADE = 85, // the sky's light under leaves, however many
    LIGHT_STEP = 5,
    LIGHT_DIAGONAL = 7,
    LIGHT_LEAF_TOLL = 5,                         // more, for a step into leaves
    LIGHT_REACH = (LIGHT_FULL - 1) / LIGHT_STEP, // metres
    FLOOD_MAX_EDGE = 64,                         // of the box

    // A texel of the sky's light is zero where light cannot be, and otherwise its level plus one.
    SKY_TEXEL_LEAVES = 0x80,
};

// The light in a box. Both arrays go by z, then x, then y. Its taker frees them.
typedef struct {
    VoxelBox box;
    uint8_t *sky;
    uint8_t (*lamps)[4]; // the levels of red, green and blue; NULL if no lamp is near
} LightPatch;

typedef struct {
    HeldLand *land;
    // Must answer for every level-0 chunk's columns within the reach of the box.
    const TopsTile *(*tops)(void *context, int32_t x, int32_t z);
    void *context;
    const VoxelPos *hand_lamps;
    size_t hand_lamp_count;
} FloodInput;

typedef struct Flood Flood;

Flood *flood_create(void);
void flood_destroy(Flood *flood);

// Where no level-0 chunk is held, it takes all below the roof for rock and all else for air.
LightPatch flood_light(Flood *flood, const FloodInput *input, VoxelBox box);
void light_patch_free(LightPatch *patch);

// The level that a lamp gives out, or that glass leaves of LIGHT_FULL, in red (0), green or blue.
int light_level_of(Material material, int channel);
