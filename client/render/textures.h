// The painted textures and the materials' palette, on the GPU.
// For the thread whose context is current. Its creator closes it.
#pragma once

#include "client/occlusion/canvas.h"
#include "client/render/paint.h"
#include "client/render/palette.h"

#include <glad/gl.h>

typedef struct {
    GLuint surfaces, sprites, noise, clouds;
    Palette palette;
    GLuint palette_buffer;
    Tile tiles[SURFACE_COUNT];
    uint32_t *tile_texels; // NULL until the tiles are first asked for
} Textures;

void textures_open(Textures *textures);
void textures_close(Textures *textures);
// The anisotropy must be one that the driver has. Without `smooth` a pixel reads one texel.
void textures_filter(const Textures *textures, bool mipmaps, int anisotropy, bool smooth);
void textures_bind(const Textures *textures);
// Lends a copy of each of the surfaces, for painting on the CPU.
const Tile *textures_tiles(Textures *textures, bool mipmaps);
