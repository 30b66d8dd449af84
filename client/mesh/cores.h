// A chunk's rough shape, for the skyline: what in it is sure to hide things, and how high it goes.
// Plain functions.
#pragma once

#include "client/mesh/columns.h"
#include "client/mesh/skyline.h"

enum {
    CORES_ACROSS = 8,
    CORE_COUNT = CORES_ACROSS * CORES_ACROSS,
};

// One square of the chunk's base. Heights are in cells.
typedef struct {
    uint8_t bottom, top; // of the highest run that is solid in all its columns; equal if none is
    uint8_t peak;        // nothing is solid from here up
} Core;

// Row by row, from the north.
void cores_find(const Columns *columns, Core cores[CORE_COUNT]);

// In metres from the eye.
typedef struct {
    const Core *cores;
    float x, z, floor; // the middle of the chunk's bottom
    float cell;
} PlacedCores;

void cores_draw(PlacedCores placed, Skyline *skyline);
// True if all is hidden from `bottom` up to the peaks, and `margin` beyond. A slope's box stands
// far above most of the slope, so this finds much that asking about the box does not.
bool cores_hidden(PlacedCores placed, float bottom, float margin, const Skyline *skyline);
