// Paints a material as a small cube with the land's own textures, for the hotbar and the picker.
// Glass is see-through, and a lamp glows.
#pragma once

#include "client/render/paint.h"

// The textures, each painted when it is first needed. All zeros is ready for use.
typedef struct {
    uint8_t *surfaces[SURFACE_COUNT];
} Icons;

void icons_free(Icons *icons);

// Fills a square of RGBA, with colours multiplied by alpha. Its rows are `stride` bytes apart.
void icon_paint(Icons *icons, Material material, int size, uint8_t *pixels, size_t stride);
