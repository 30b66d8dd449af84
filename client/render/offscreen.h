// A framebuffer whose attachments are textures, for pictures that a later pass reads.
// For the thread whose context is current. All zeros has none yet; its creator frees it.
#pragma once

#include "common/util.h"

#include <glad/gl.h>

enum {
    OFFSCREEN_MAX_TEXTURES = 4,
};

typedef struct {
    int width, height;
    GLuint framebuffer;
    GLuint textures[OFFSCREEN_MAX_TEXTURES];
} Offscreen;

// Does nothing if it has this size already. The formats end in zero, and only the last may be of
// depth. Textures of 8 bits are read with filtering. False if the driver cannot make it.
bool offscreen_shape(Offscreen *offscreen, int width, int height, const GLenum *formats);
void offscreen_free(Offscreen *offscreen);

// Binds it, with clip control as target.h says.
void offscreen_begin(const Offscreen *offscreen);
// Binds its textures to the units from `first` on.
void offscreen_bind_textures(const Offscreen *offscreen, GLuint first);
