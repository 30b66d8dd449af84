#include "client/occlusion/coverage_buffer.h"

#include <string.h>

#define DOUBT (1.0F / 128) // pixels: llvmpipe moves a corner by up to a quarter of this
#define LEAST_RISE 1e-9F   // pixels: keeps a level edge's slope finite
#define FAR_OUTSIDE 1e30F

enum {
    SMALL_BOX_ROWS = 9,
};

// The part of a box that is in one strip, from the first row in which some of it is open.
typedef struct {
    int left;          // the strip's first column
    int first, end;    // columns within the strip
    int row, end_row;  // equal if it is all covered
    size_t first_word; // of the strip
} Part;

void coverage_free(CoverageBuffer *coverage)
{
    ARRAY_FREE(&coverage->words);
}

void coverage_clear(CoverageBuffer *coverage, PixelBox box)
{
    size_t words = (size_t)(box.end_x / STRIP_WIDTH + 1) * box.end_y;
    ARRAY_RESERVE(&coverage->words, words);
    memset(coverage->words.items, 0, words * sizeof(uint64_t));
    for (int column = 1; column <= STRIP_WIDTH; column++)
        coverage->columns_before[column] = UINT64_MAX >> (STRIP_WIDTH - column);
    coverage->box = box;
    coverage->lowest = float4_from((Int4){box.x, box.y, box.x, box.y});
    coverage->highest = float4_from((Int4){box.end_x, box.end_y, box.end_x, box.end_y});
}

// The first whole number above each, kept within limits that are not negative.
static inline Int4 next_pixels(Float4 positions, Float4 lowest, Float4 highest)
{
    return __builtin_convertvector(float4_min(float4_max(positions + 1, lowest), highest), Int4);
}

static inline PixelBox box_round(const CoverageBuffer *coverage, Float4 x, Float4 y)
{
    Float4 extremes = (float4_least(x, y, -x, -y) - DOUBT) * (Float4){1, 1, -1, -1};
    Int4 box = next_pixels(extremes, coverage->lowest, coverage->highest);
    return (PixelBox){box[0], box[1], box[2], box[3]};
}

static inline uint64_t columns_between(const CoverageBuffer *coverage, int first, int end)
{
    return coverage->columns_before[end] & ~coverage->columns_before[first];
}

static inline Part part_of(const CoverageBuffer *coverage, PixelBox box, int left)
{
    Part part = {.left = left,
                 .first = MAX(box.x - left, 0),
                 .end = MIN(box.end_x - left, STRIP_WIDTH),
                 .row = box.y,
                 .end_row = box.end_y,
                 .first_word = (size_t)left / STRIP_WIDTH * coverage->box.end_y};
    uint64_t columns = columns_between(coverage, part.first, part.end);
    const uint64_t *rows = &coverage->words.items[part.first_word];
    while (part.row < part.end_row && !(columns & ~rows[part.row]))
        part.row++;
    return part;
}

static bool box_has_gap(const CoverageBuffer *coverage, PixelBox box)
{
    for (int left = box.x & -STRIP_WIDTH; left < box.end_x; left += STRIP_WIDTH)
        if (part_of(coverage, box, left).row < box.end_y)
            return true;
    return false;
}

bool coverage_has_gap(const CoverageBuffer *coverage, Float4 x, Float4 y)
{
    return box_has_gap(coverage, box_round(coverage, x, y));
}

// Most boxes are a few rows of one strip. Reading some rows twice is quicker than a loop whose end
// the processor cannot foresee.
static inline bool small_box_has_gap(const CoverageBuffer *coverage, PixelBox box)
{
    int left = box.x & -STRIP_WIDTH, last = box.end_y - 1 - box.y;
    const uint64_t *rows =
        &coverage->words.items[(size_t)left / STRIP_WIDTH * coverage->box.end_y + box.y];
    uint64_t covered = UINT64_MAX;
#pragma GCC unroll 9
    for (int row = 0; row < SMALL_BOX_ROWS; row++)
        covered &= rows[(unsigned)(last * row) / (SMALL_BOX_ROWS - 1)];
    return columns_between(coverage, box.x - left, box.end_x - left) & ~covered;
}

unsigned coverage_gaps(const CoverageBuffer *coverage, Float4 left, Float4 bottom, Float4 right,
                       Float4 top)
{
    Float4 least_x = float4_of(coverage->lowest[0]), least_y = float4_of(coverage->lowest[1]);
    Float4 most_x = float4_of(coverage->highest[0]), most_y = float4_of(coverage->highest[1]);
    Int4 x = next_pixels(left, least_x, most_x), end_x = next_pixels(right, least_x, most_x);
    Int4 y = next_pixels(bottom, least_y, most_y), end_y = next_pixels(top, least_y, most_y);
    unsigned small = float4_bits((end_y - y <= SMALL_BOX_ROWS) & ((x ^ (end_x - 1)) < STRIP_WIDTH));
    unsigned gaps = 0;
    for (unsigned lanes = float4_bits((x < end_x) & (y < end_y)); lanes; lanes &= lanes - 1) {
        int lane = __builtin_ctz(lanes);
        PixelBox box = {x[lane], y[lane], end_x[lane], end_y[lane]};
        gaps |= (unsigned)(small >> lane & 1 ? small_box_has_gap(coverage, box)
                                             : box_has_gap(coverage, box))
                << lane;
    }
    return gaps;
}

static inline bool trace_part(const CoverageBuffer *coverage, Float4 x, Float4 y, Part part,
                              DrawnBy drawn_by, Spans *spans)
{
    // Rising edges bound a row on the right, and falling ones on the left.
    Float4 rise = SHUFFLE(y, 1, 2, 3, 0) - y;
    rise = float4_choose(rise == 0, float4_of(LEAST_RISE), rise);
    Float4 slope = (SHUFFLE(x, 1, 2, 3, 0) - x) / rise;
    Float4 doubt = (1 + float4_abs(slope)) * (drawn_by == DRAWN_BY_US ? 0 : DOUBT);
    Float4 no_left = float4_choose(rise > 0, float4_of(FAR_OUTSIDE), float4_of(0));
    Float4 no_right = FAR_OUTSIDE - no_left;
    x -= (float)part.left;

    if (spans->count + part.end_row > spans->capacity)
        ARRAY_RESERVE(spans, spans->count + part.end_row);
    Span *span = &spans->items[spans->count];
    uint64_t gaps = 0;
    for (int row = part.row; row < part.end_row; row++) {
        Float4 crossings = x + slope * ((float)row - y);
        Float4 left = no_left - crossings, right = no_right + crossings;
        // The ends of what it may touch, and of what it surely covers.
        Float4 bounds = float4_least(left + doubt, right + doubt, left - doubt, right - doubt);
        Int4 ends = next_pixels(bounds * (Float4){-1, 1, -1, 1}, float4_of((float)part.first),
                                float4_of((float)part.end));
        size_t word = part.first_word + row;
        gaps |= columns_between(coverage, ends[0], ends[1]) & ~coverage->words.items[word];
        *span++ = (Span){columns_between(coverage, ends[2], ends[3]), (uint32_t)word,
                         (uint16_t)part.left, (uint16_t)row};
    }
    spans->count += gaps ? (size_t)(part.end_row - part.row) : 0;
    return gaps != 0;
}

bool coverage_scan(const CoverageBuffer *coverage, Float4 x, Float4 y, DrawnBy drawn_by,
                   Spans *spans)
{
    PixelBox box = box_round(coverage, x, y);
    bool shows = false;
    for (int left = box.x & -STRIP_WIDTH; left < box.end_x; left += STRIP_WIDTH) {
        Part part = part_of(coverage, box, left);
        if (part.row < part.end_row)
            shows |= trace_part(coverage, x, y, part, drawn_by, spans);
    }
    return shows;
}

PixelBox coverage_open_box(const CoverageBuffer *coverage)
{
    PixelBox box = coverage->box, open = {0};
    for (int left = box.x & -STRIP_WIDTH; left < box.end_x; left += STRIP_WIDTH) {
        Part part = part_of(coverage, box, left);
        uint64_t columns = columns_between(coverage, part.first, part.end);
        const uint64_t *rows = &coverage->words.items[part.first_word];
        while (part.end_row > part.row && !(columns & ~rows[part.end_row - 1]))
            part.end_row--;
        open = pixel_box_union(
            open, (PixelBox){left + part.first, part.row, left + part.end, part.end_row});
    }
    return pixel_box_is_empty(open) ? (PixelBox){0} : open;
}
