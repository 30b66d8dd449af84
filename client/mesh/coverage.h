// Which pixels of a picture are sure to be covered, a bit for each. Shapes come in layers, nearest
// first, and each is judged against the layers before its own.
//
// Positions are in pixels, with the pixels' centres at whole numbers. A centre too near an edge
// for us to know how the driver will round counts as touched by the shape, and not as covered.
//
// Plain data for one thread. All zeros is an empty one; its creator frees it.
#pragma once

#include "client/mesh/four.h"
#include "common/memory.h"

enum {
    STRIP_WIDTH = 64, // columns
};

// The ends are not included.
typedef struct {
    int x, y, end_x, end_y;
} PixelBox;

typedef struct {
    Four limits; // of a PixelBox
    int height;
    uint64_t columns_before[STRIP_WIDTH + 1];
    // Strips, each with a word for every row.
    ARRAY(uint64_t) settled; // by the layers before this one
    ARRAY(uint64_t) latest;  // by this one too
    PixelBox changed;        // by this one
} Coverage;

void coverage_free(Coverage *coverage);
// Starts a picture in which nothing is covered.
void coverage_clear(Coverage *coverage, int width, int height);

// True if the box round these four points touches a pixel that the earlier layers leave open.
bool coverage_has_gap(const Coverage *coverage, Four x, Four y);
// The same for the convex shape that has them as its corners, anticlockwise. The shape is added to
// the present layer.
bool coverage_add(Coverage *coverage, Four x, Four y);
void coverage_end_layer(Coverage *coverage);
