// Which pixels of a picture are sure to be covered, a bit for each.
//
// Positions are in pixels, with the pixels' centres at whole numbers. If the driver is to draw a
// shape, a centre too near an edge for us to know how it will round counts as touched by the shape,
// and not as covered.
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

static inline bool pixel_box_is_empty(PixelBox box)
{
    return box.x >= box.end_x || box.y >= box.end_y;
}

static inline PixelBox pixel_box_union(PixelBox a, PixelBox b)
{
    if (pixel_box_is_empty(a) || pixel_box_is_empty(b))
        return pixel_box_is_empty(a) ? b : a;
    return (PixelBox){MIN(a.x, b.x), MIN(a.y, b.y), MAX(a.end_x, b.end_x), MAX(a.end_y, b.end_y)};
}

// Who is to draw a shape.
typedef enum {
    DRAWN_BY_DRIVER,
    DRAWN_BY_US,
} DrawnBy;

// Some pixels in one row of a strip.
typedef struct {
    uint64_t columns;
    uint32_t word;
    uint16_t left, row; // of the strip
} Span;

typedef ARRAY(Span) Spans;

typedef struct {
    PixelBox box;
    Float4 lowest, highest; // that each field of a box within it may be
    uint64_t columns_before[STRIP_WIDTH + 1];
    ARRAY(uint64_t) words; // strip after strip, each with one for every row
} CoverageBuffer;

void coverage_free(CoverageBuffer *coverage);
// Starts on a part of a picture, with nothing covered. All outside it counts as covered.
void coverage_clear(CoverageBuffer *coverage, PixelBox box);

// True if the box round these four points touches a pixel that is open.
bool coverage_has_gap(const CoverageBuffer *coverage, Float4 x, Float4 y);
// The same for four boxes, with a bit for each.
unsigned coverage_gaps(const CoverageBuffer *coverage, Float4 left, Float4 bottom, Float4 right,
                       Float4 top);
// The same for the convex shape that has four points as its corners, anticlockwise. If so, it
// appends what the shape would cover.
bool coverage_scan(const CoverageBuffer *coverage, Float4 x, Float4 y, DrawnBy drawn_by,
                   Spans *spans);
// A box round all the open pixels, as wide as their strips. It may be empty.
PixelBox coverage_open_box(const CoverageBuffer *coverage);

static inline uint64_t coverage_open_in(const CoverageBuffer *coverage, const Span *span)
{
    return span->columns & ~coverage->words.items[span->word];
}

static inline void coverage_fill(CoverageBuffer *coverage, const Span *spans, size_t count)
{
    for (const Span *span = spans; span < spans + count; span++)
        coverage->words.items[span->word] |= span->columns;
}
