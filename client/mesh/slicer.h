// Takes a frame's land through the sieve from the eye outwards, on a thread of its own, and hands
// it over a slice at a time. Sifting, and the driver's setting up and filling of triangles, then
// all go on at once.
//
// One thread makes every call. Its creator destroys it.
#pragma once

#include "client/mesh/sieve.h"
#include "common/error.h"

typedef struct Slicer Slicer;

typedef struct {
    Quads quads[SIFTED_KINDS];
    DrawList lists[SIFTED_KINDS]; // the commands that draw them from there
    size_t records[LEVEL_COUNT];
    double seconds; // of CPU time that it took
} Slice;

Slicer *slicer_create(Error *error);
void slicer_destroy(Slicer *slicer);

// Starts on a picture. All that it is given must stay as it is until slicer_next has said NULL.
void slicer_begin(Slicer *slicer, const Batches *batches, const SieveDesc *desc);
// Waits for the next slice, and takes back the last. NULL if there are no more.
const Slice *slicer_next(Slicer *slicer);
// After the last slice: a box round the pixels that the land leaves open, counted from the bottom.
PixelBox slicer_open_box(const Slicer *slicer);
