// Which pixels of a picture are sure to be covered, a bit for each.
//
// Positions are in pixels, with the pixels' centres at whole numbers. A centre too near an edge
// for us to know how the driver will round counts as touched by the shape, and not as covered.
//
// Plain data for one thread. All zeros is an empty one; its creator frees it.
#pragma once

#include "client/mesh/float4.h"
#include "common/memory.h"

enum {
    STRIP_WIDTH = 64, // columns
};

// The ends are not included.
typedef struct {
    int x, y, end_x, end_y;
} PixelBox;

// Some pixels in one row of a strip.
typedef struct {
    uint64_t columns;
    size_t word;
} Span;

typedef ARRAY(Span) Spans;

typedef struct {
    int width, height;
    Float4 limits; // of a PixelBox
    uint64_t columns_before[STRIP_WIDTH + 1];
    ARRAY(uint64_t) words; // strip after strip, each with one for every row
} CoverageBuffer;

void coverage_free(CoverageBuffer *coverage);
// Starts a picture in which nothing is covered.
void coverage_clear(CoverageBuffer *coverage, int width, int height);

// True if the box round these four points touches a pixel that is open.
bool coverage_has_gap(const CoverageBuffer *coverage, Float4 x, Float4 y);
// The same for the convex shape that has them as its corners, anticlockwise. If so, it appends
// what the shape would cover.
bool coverage_scan(const CoverageBuffer *coverage, Float4 x, Float4 y, Spans *spans);
// A box round all the open pixels, in whole strips. It may be empty.
PixelBox coverage_open_box(const CoverageBuffer *coverage);

static inline void coverage_fill(CoverageBuffer *coverage, const Span *spans, size_t count)
{
    for (const Span *span = spans; span < spans + count; span++)
        coverage->words.items[span->word] |= span->columns;
}
