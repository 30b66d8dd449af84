// The planet's surface at the finest icosphere's vertices, as the pieces that GLOBE messages carry.
#pragma once

#include "common/bytes.h"
#include "common/material.h"

enum {
    GLOBE_PIECE_SAMPLES = 4096, // vertices in a piece, at most
    GLOBE_MAX_SITES = 4096,
};

typedef struct {
    int16_t height;    // of the ground or the sea's bed, in metres
    Material material; // as seen from above: water at sea
} GlobeSample;

// The caller releases it.
Blob *globe_samples_pack(const GlobeSample *samples, size_t count);
// Returns how many there were, or zero if the piece is malformed or has more than `room`.
size_t globe_samples_unpack(Bytes piece, GlobeSample *samples, size_t room);
