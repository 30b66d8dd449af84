// Picks out, one by one, the quads of land that can colour a pixel: those that face the eye, are in
// range, hold a pixel's centre, and are not behind others there. That is about one in six. A GPU
// drops the rest for less than this costs, but llvmpipe spends ten times as much on each.
//
// It is for pictures of one sample a pixel. Within the range they come out the same, but that in
// the sliver by which two quads overlap the other may show.
//
// Plain data for one thread. All zeros is an empty one; its creator frees it.
#pragma once

#include "client/occlusion/coverage_buffer.h"
#include "client/occlusion/projection.h"

#define CULL_FINEST_PIXEL (1.0F / 32768) // radians; floats cannot place quads among finer ones

enum {
    CULL_SLABS = 64, // each a cell deep; a chunk is 56 from corner to corner
};

// Each is drawn with the cheapest shader that will do.
typedef enum {
    KEPT_CLOSE, // within the rules' `close`
    KEPT_CLEAR,
    KEPT_FADING, // beyond `clear` and above the horizon, where the clouds may show through
    KEPT_KINDS,
} KeptKind;

typedef ARRAY(Quad) Quads;

typedef struct {
    const Quad *quads; // the whole buffer that the batches point into
    const Frustum *frustum;
    DrawRules rules;
    float clear;       // metres
    int width, height; // pixels
} QuadCullerDesc;

// A quad of the batch in hand that the batches before it do not hide.
typedef struct {
    Float4 x, y;
    Quad quad;
    uint8_t kind, last_slab;
    uint32_t next; // in its slab's list: an index plus one, or zero
    uint32_t first_span, span_count;
} Candidate;

typedef struct {
    CoverageBuffer coverage;
    QuadCullerDesc desc;
    Projector projector;

    // Of the batch in hand.
    Quads *kept;
    float first_slab;              // metres along the gaze
    uint32_t starting[CULL_SLABS]; // lists of the candidates that start in each slab
    ARRAY(Candidate) candidates;
    Spans spans;
} QuadCuller;

void quad_culler_free(QuadCuller *culler);
// Starts a picture. It borrows what the description points to.
void quad_culler_begin(QuadCuller *culler, const QuadCullerDesc *desc);
// Appends what shows of some of a batch's faces, a bit for each. If it `hides`, it must not be
// behind any later batch.
void quad_culler_cull(QuadCuller *culler, const Batch *batch, unsigned faces, bool hides,
                      Quads kept[KEPT_KINDS]);
