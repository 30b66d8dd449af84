// The painted textures and the materials' palette, on the GPU.
// For the thread whose context is current. Its creator closes it.
#pragma once

#include "common/util.h"

#include <glad/gl.h>

typedef struct {
    GLuint surfaces, sprites, noise, clouds;
    GLuint palette;
} Textures;

void textures_open(Textures *textures);
void textures_close(Textures *textures);
// The anisotropy must be one that the driver has. Without `smooth` a pixel reads one texel.
void textures_filter(const Textures *textures, bool mipmaps, int anisotropy, bool smooth);
void textures_bind(const Textures *textures);
