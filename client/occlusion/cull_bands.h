// Takes a frame's land through the quad culler on several threads at once. Each has an upright band
// of the picture, and the bands' borders move from frame to frame so that all take about as long.
//
// One thread makes every call. Its creator destroys it.
#pragma once

#include "client/occlusion/quad_culler.h"
#include "common/error.h"

enum {
    MAX_CULL_BANDS = 4, // a chunk on a border is gone through twice, so more would gain little
};

typedef struct CullBands CullBands;

// What became of the land in one band.
typedef struct {
    PixelBox box;
    PixelBox painted; // round all that it has put on the canvas
    PixelBox open;    // round the pixels that the land leaves open
    Quads quads[KEPT_KINDS];
    DrawList lists[KEPT_KINDS];  // the commands that draw them from there
    size_t records[LEVEL_COUNT]; // kept or painted
    size_t pixels_painted;
    double seconds; // of CPU time that it took
} CullBand;

// `count` is from 1 to MAX_CULL_BANDS.
CullBands *cull_bands_create(int count, Error *error);
void cull_bands_destroy(CullBands *bands);

// Chooses and orders the chunks of a picture. All that it is given must stay as it is until the
// picture has been run.
void cull_bands_plan(CullBands *bands, const Batches *batches, const QuadCullerDesc *desc);
// Returns when all bands are done.
void cull_bands_run(CullBands *bands, const QuadPainter *painter);

// These are lent until the next run.
const Canvas *cull_bands_canvas(const CullBands *bands);
// From the left, and NULL after the last.
const CullBand *cull_bands_at(const CullBands *bands, int index);
