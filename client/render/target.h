// The offscreen picture: colour and reversed float depth, with or without MSAA, top row first.
// For the thread whose context is current. All zeros is no target; its creator frees it.
#pragma once

#include "common/util.h"

#include <glad/gl.h>

typedef struct {
    int width, height, samples;
    GLuint drawn, resolved;     // framebuffers; the second only with MSAA
    GLuint buffers[2], texture; // their colours: with MSAA, and without
    GLuint depths;              // a texture, with the samples of `drawn`
} Target;

// Does nothing if it has this shape already. False if the driver cannot make it.
bool target_shape(Target *target, int width, int height, int samples);
void target_free(Target *target);

// Binds it, with every depth at infinity, and sets clip control to GL_UPPER_LEFT. Whatever draws
// elsewhere afterwards must set that back.
void target_begin(const Target *target);
// Replaces some rows' colours, as 0xAARRGGBB, and their depths, from rows that start `stride`
// pixels apart. Not with MSAA.
void target_write_rows(const Target *target, int first, int count, int stride,
                       const uint32_t *colours, const float *depths);
void target_present(const Target *target, GLuint framebuffer);
void target_read_colours(const Target *target, uint8_t *rgb);
void target_read_depths(const Target *target, float *depths);
