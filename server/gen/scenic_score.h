// Rates the view from a spot: mountains, water, snow, woods and landmarks over an open foreground.
#pragma once

#include "server/gen/land.h"

enum {
    BEARING_COUNT = 24, // clockwise from north
};

typedef struct {
    int32_t x, z, height;
    int bearing; // of its best view
    float score;
} Spot;

// Sets the bearing and the score, which must start at zero and ends above it.
void scenic_score_rate(const Land *land, Spot *spot);

// Moves a place by `distance` metres.
void bearing_step(int bearing, int32_t distance, int32_t *x, int32_t *z);
