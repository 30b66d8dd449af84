// The planet's surface at the finest icosphere's vertices, as the pieces that GLOBE messages carry.
#pragma once

#include "common/bytes.h"
#include "common/material.h"

enum {
    SURVEY_PIECE = 4096, // vertices in a piece, at most
    SURVEY_MAX_SITES = 4096,
};

typedef struct {
    int16_t height; // of the ground or the sea's bed, in metres
    Material cover; // as seen from above: water at sea
} Sounding;

// The caller releases it.
Blob *survey_pack(const Sounding *soundings, size_t count);
// Returns how many there were, or zero if the piece is malformed or has more than `room`.
size_t survey_unpack(Bytes piece, Sounding *soundings, size_t room);
