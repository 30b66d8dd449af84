// The offscreen picture: colour and reversed float depth, with or without MSAA.
// For the thread whose context is current. All zeros is no target; its creator frees it.
#pragma once

#include "common/util.h"

#include <glad/gl.h>

typedef struct {
    GLuint framebuffer, colour, depth;
} Attachments;

typedef struct {
    int width, height, samples;
    Attachments drawn;
    Attachments resolved; // all zero without MSAA
} Target;

// Does nothing if it has this shape already.
void target_shape(Target *target, int width, int height, int samples);
void target_free(Target *target);

// Binds it, with every depth at infinity.
void target_begin(const Target *target);
void target_present(const Target *target, GLuint framebuffer);
// Both put the top row first.
void target_read_colours(const Target *target, uint8_t *rgb);
void target_read_depths(const Target *target, float *depths);
