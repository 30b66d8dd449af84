// Every texture, computed rather than loaded. Pure functions that write RGBA bytes, rows from the
// bottom up.
#pragma once

#include "client/near/scenery.h"

enum {
    SURFACE_SIZE = 128,    // texels, which span 8 m
    SURFACE_NEUTRAL = 128, // the texel that leaves a material's colour as it is
    SPRITE_SIZE = 64,
    NOISE_SIZE = 256,
};

// The layers of the land's texture array.
typedef enum {
    SURFACE_PLAIN,
    SURFACE_ROCK,
    SURFACE_STRATA,
    SURFACE_SOIL,
    SURFACE_GRAINS,
    SURFACE_PEBBLES,
    SURFACE_TURF,
    SURFACE_TURF_SIDE,
    SURFACE_CRYSTAL,
    SURFACE_BARK,
    SURFACE_RINGS,
    SURFACE_LEAVES,
    SURFACE_BRICKS,
    SURFACE_PLANKS,
    SURFACE_TILES,
    SURFACE_PARQUET,
    SURFACE_BOOKS,
    SURFACE_SPECKLES,
    SURFACE_SLABS,
    SURFACE_ASHLAR,
    SURFACE_GLAZE,
    SURFACE_CHEQUER,
    SURFACE_PLATES,
    SURFACE_RIBS,
    SURFACE_PLASTER,
    SURFACE_WEAVE,
    SURFACE_GLASS,
    SURFACE_LAMP,
    SURFACE_LAVA,
    SURFACE_COUNT,
} SurfaceLayer;

// `level` is for tops and bottoms.
SurfaceLayer surface_of(Material material, bool level);
// Factors for a material's colour. Each channel's mean is SURFACE_NEUTRAL, so the mean of the
// textured material is exactly the colour that it has from afar.
void paint_surface(SurfaceLayer layer, uint8_t *texels);

// Brightness (half is neutral) in red and petal rather than leaf in green, both premultiplied by
// the coverage in alpha.
void paint_sprite(Plant plant, uint8_t *texels);

// It tiles. Red and green are two clouds of noise, and blue and alpha the slopes of waves.
void paint_noise(uint8_t *texels);
