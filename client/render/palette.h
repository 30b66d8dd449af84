// What the shaders know of each material, laid out as shaders/palette.glsl declares it. Plain data.
#pragma once

#include "common/material.h"

// The bits at which a material's traits start.
enum {
    TRAIT_TOP_TEXTURE = 0,
    TRAIT_SIDE_TEXTURE = 6,
    TRAIT_ROUNDNESS = 12, // how much it is lit from afar by the slope, rather than by its faces
    TRAIT_ROUGHNESS = 16,
    TRAIT_LAMP = 20,
    TRAIT_LEAVES = 21,
};

enum {
    TRAIT_TEXTURE_MASK = 63,
    TRAIT_MOST = 15, // of roundness and roughness
};

typedef struct {
    float colours[MATERIAL_ID_COUNT][4]; // the fourth is the traits
    float lights[MATERIAL_ID_COUNT][4];  // the fourth is a lamp's power
} Palette;

void palette_fill(Palette *palette);
