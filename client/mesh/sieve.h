// Picks out, one by one, the quads of land that can colour a pixel: those that face the eye, hold
// a pixel's centre, and are not behind nearer chunks there. That is about one in six. A GPU drops
// the others for less than this costs, but llvmpipe spends ten times as much on each.
//
// It is for pictures of one sample a pixel. They come out the same, but that in the sliver by which
// two quads overlap the other may show. It works from the eye outwards, in slices, so that one can
// be drawn while the next is sifted.
//
// Plain data for one thread. All zeros is an empty one; its creator frees it.
#pragma once

#include "client/mesh/batches.h"
#include "client/mesh/coverage.h"
#include "client/mesh/outline.h"

// Quads, and the commands that draw them from there.
typedef struct {
    ARRAY(Quad) quads;
    DrawList list;
} Siftings;

typedef struct {
    const Batches *batches;
    const Quad *quads; // the whole buffer that the batches point into
    const Frustum *frustum;
    DrawRules rules;
    int width, height; // pixels
} SieveDesc;

typedef struct {
    Siftings close, far;         // of the last slice, as the rules divide them
    size_t records[LEVEL_COUNT]; // kept, of all the slices

    SieveDesc desc;
    Lens lens;
    Coverage coverage;
    DrawList batches;
    size_t sifted; // of batches.seen
} Sieve;

void sieve_free(Sieve *sieve);
// Starts a picture. What the description points to is borrowed until the last slice.
void sieve_begin(Sieve *sieve, const SieveDesc *desc);
// False if there are no more slices.
bool sieve_next(Sieve *sieve);
