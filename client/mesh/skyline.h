// Finds what is hidden behind hills, without the GPU.
//
// Boxes that are solid all through are drawn into a small picture of bits, as a level camera sees
// them, with a layer for each depth. It errs only on the side of calling a thing visible.
// Plain data for one thread.
#pragma once

#include "client/mesh/frustum.h"

enum {
    SKYLINE_COLUMNS = 256, // over the half of the compass that is ahead
    SKYLINE_LAYERS = 64,   // four to each doubling of the depth
};

typedef struct {
    float ahead_x, ahead_z;
    int first_column, last_column; // that can be in the picture
    int first_layer, last_layer;   // that hold anything
    uint64_t rows[SKYLINE_LAYERS][SKYLINE_COLUMNS];
} Skyline;

// An upright box with a square base, in metres from the eye.
typedef struct {
    float x, z, half_width;
    float bottom, top;
} Pillar;

// The struct must be all zeros before its first use.
void skyline_begin(Skyline *skyline, const Frustum *frustum);
void skyline_add(Skyline *skyline, Pillar solid);
// Call it between the last add and the first question.
void skyline_finish(Skyline *skyline);
bool skyline_hides(const Skyline *skyline, Pillar pillar);
