// Picks out, one by one, the quads of land that can colour a pixel: those that face the eye, are in
// range, hold a pixel's centre, and are not behind others there. That is about one in six. A GPU
// drops the rest for less than this costs, but llvmpipe spends ten times as much on each.
// Most of them it paints on a canvas, and it keeps the others for the driver.
//
// It is for pictures of one sample a pixel. Within the range they come out as the driver would
// draw them, but for single pixels on the edges of quads and of texels.
//
// Plain data for one thread. All zeros is an empty one; its creator frees it.
#pragma once

#include "client/occlusion/canvas.h"

#define CULL_FINEST_PIXEL (1.0F / 32768) // radians; floats cannot place quads among finer ones

enum {
    CULL_SLABS = 64, // each a cell deep; a chunk is 56 from corner to corner
};

// The driver has a shader for each.
typedef enum {
    KEPT_CLOSE, // within the rules' `close`
    KEPT_FAR,
    KEPT_KINDS,
} KeptKind;

// A `close` quad is the face of one voxel. Several threads may call it at once.
typedef void QuadShader(const void *context, const DrawPlace *place, Quad quad, bool close,
                        QuadLook *look);

typedef struct {
    QuadShader *shade; // NULL to paint nothing
    const void *context;
    bool does_close;
} QuadPainter;

typedef ARRAY(Quad) Quads;

typedef struct {
    const Quad *quads; // the whole buffer that the batches point into
    const Frustum *frustum;
    DrawRules rules;
    float clear;       // metres beyond which clouds may show through land
    int width, height; // pixels
} QuadCullerDesc;

// A quad of the batch in hand that the batches before it do not hide.
typedef struct {
    Projection projection;
    Quad quad;
    uint8_t kind, last_slab;
    bool painted;
    uint32_t next; // in its slab's list: an index plus one, or zero
    uint32_t first_span, span_count;
} Candidate;

typedef struct {
    CoverageBuffer coverage;
    QuadCullerDesc desc;
    Projector projector;
    QuadPainter painter;
    Canvas *canvas;
    size_t pixels_painted;

    // Of the batch in hand.
    DrawPlace place;
    Quads *kept;
    size_t shown;                  // quads
    float first_slab;              // metres along the gaze
    uint32_t starting[CULL_SLABS]; // lists of the candidates that start in each slab
    Quads shortlist;               // of the face in hand
    ARRAY(Candidate) candidates;
    Spans spans;
} QuadCuller;

void quad_culler_free(QuadCuller *culler);
// Starts on a part of a picture. It borrows the canvas, and what the description points to.
void quad_culler_begin(QuadCuller *culler, const QuadCullerDesc *desc, const QuadPainter *painter,
                       Canvas *canvas, PixelBox box);
// Paints or appends what shows of some of a batch's faces, a bit for each, and returns how many
// quads that is. If it `hides`, it must not be behind any later batch.
size_t quad_culler_cull(QuadCuller *culler, const Batch *batch, unsigned faces, bool hides,
                        Quads kept[KEPT_KINDS]);
