// Takes a frame's land through the sieve from the eye outwards, a slice at a time, so that the
// driver's threads can draw one slice while the next is sifted.
//
// Plain data for one thread. All zeros is an empty one; its creator frees it.
#pragma once

#include "client/mesh/sieve.h"

typedef struct {
    Sieve sieve;                 // holds the last slice's quads
    DrawList close, far;         // the commands that draw them from there
    size_t records[LEVEL_COUNT]; // kept, of all the slices

    const Batches *batches;
    DrawList all;
    size_t done; // of all.seen
} Slicer;

void slicer_free(Slicer *slicer);
// Call it after sieve_begin. The batches must stay as they are until the last slice.
void slicer_begin(Slicer *slicer, const Batches *batches);
// False if there are no more slices.
bool slicer_next(Slicer *slicer);
