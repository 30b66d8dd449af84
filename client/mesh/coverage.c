#include "client/mesh/coverage.h"

#include <string.h>

#define DOUBT (1.0F / 128) // pixels: llvmpipe moves a corner by up to a quarter of this
#define LEAST_RISE 1e-9F   // pixels: keeps a level edge's slope finite
#define FAR_OUTSIDE 1e30F

static const PixelBox no_pixels = {INT32_MAX, INT32_MAX, 0, 0};

void coverage_free(Coverage *coverage)
{
    ARRAY_FREE(&coverage->settled);
    ARRAY_FREE(&coverage->latest);
}

void coverage_clear(Coverage *coverage, int width, int height)
{
    size_t words = (size_t)(width / STRIP_WIDTH + 1) * height;
    ARRAY_RESERVE(&coverage->settled, words);
    ARRAY_RESERVE(&coverage->latest, words);
    memset(coverage->settled.items, 0, words * sizeof(uint64_t));
    memset(coverage->latest.items, 0, words * sizeof(uint64_t));
    for (int column = 0; column < STRIP_WIDTH; column++)
        coverage->columns_before[column + 1] = UINT64_MAX >> (STRIP_WIDTH - 1 - column);
    coverage->limits = (Four){(float)width, (float)height, (float)width, (float)height};
    coverage->height = height;
    coverage->changed = no_pixels;
}

// The first whole number above each, kept within limits that are not negative.
static inline FourInts next_pixels(Four positions, Four lowest, Four highest)
{
    return __builtin_convertvector(four_min(four_max(positions + 1, lowest), highest), FourInts);
}

static inline PixelBox box_round(const Coverage *coverage, Four x, Four y)
{
    Four extremes = (four_least(x, y, -x, -y) - DOUBT) * (Four){1, 1, -1, -1};
    FourInts box = next_pixels(extremes, four_of(0), coverage->limits);
    return (PixelBox){box[0], box[1], box[2], box[3]};
}

// Both are from 0 to STRIP_WIDTH.
static inline uint64_t columns_between(const Coverage *coverage, int first, int end)
{
    return coverage->columns_before[end] & ~coverage->columns_before[first];
}

// The part of a box that is in the strip which starts at column `left`.
typedef struct {
    int left;
    int first, end; // columns of the strip
    int row;        // the first in which some of them are open; the box's end_y if there is none
    const uint64_t *settled;
} Part;

static inline Part part_of(const Coverage *coverage, PixelBox box, int left)
{
    Part part = {left, MAX(box.x - left, 0), MIN(box.end_x - left, STRIP_WIDTH), box.y,
                 &coverage->settled.items[(size_t)left / STRIP_WIDTH * coverage->height]};
    uint64_t columns = columns_between(coverage, part.first, part.end);
    while (part.row < box.end_y && !(columns & ~part.settled[part.row]))
        part.row++;
    return part;
}

bool coverage_has_gap(const Coverage *coverage, Four x, Four y)
{
    PixelBox box = box_round(coverage, x, y);
    for (int left = box.x & -STRIP_WIDTH; left < box.end_x; left += STRIP_WIDTH)
        if (part_of(coverage, box, left).row < box.end_y)
            return true;
    return false;
}

static inline bool add_part(Coverage *coverage, Four x, Four y, Part part, int end_row)
{
    // Rising edges bound a row on the right, and falling ones on the left.
    Four rise = SHUFFLE(y, 1, 2, 3, 0) - y;
    rise = four_choose(rise == 0, four_of(LEAST_RISE), rise);
    Four slope = (SHUFFLE(x, 1, 2, 3, 0) - x) / rise;
    Four doubt = (1 + four_abs(slope)) * DOUBT;
    Four no_left = four_choose(rise > 0, four_of(FAR_OUTSIDE), four_of(0));
    Four no_right = FAR_OUTSIDE - no_left;
    x -= (float)part.left;

    uint64_t *latest = coverage->latest.items + (part.settled - coverage->settled.items);
    uint64_t gaps = 0;
    for (int row = part.row; row < end_row; row++) {
        Four crossings = x + slope * ((float)row - y);
        Four left = no_left - crossings, right = no_right + crossings;
        // The ends of what it may touch, and of what it surely covers.
        Four bounds = four_least(left + doubt, right + doubt, left - doubt, right - doubt);
        FourInts ends = next_pixels(bounds * (Four){-1, 1, -1, 1}, four_of((float)part.first),
                                    four_of((float)part.end));
        gaps |= columns_between(coverage, ends[0], ends[1]) & ~part.settled[row];
        latest[row] |= columns_between(coverage, ends[2], ends[3]);
    }
    return gaps != 0;
}

bool coverage_add(Coverage *coverage, Four x, Four y)
{
    PixelBox box = box_round(coverage, x, y);
    if (box.y == box.end_y)
        return false;
    bool shows = false;
    for (int left = box.x & -STRIP_WIDTH; left < box.end_x; left += STRIP_WIDTH) {
        Part part = part_of(coverage, box, left);
        if (part.row < box.end_y)
            shows |= add_part(coverage, x, y, part, box.end_y);
    }
    PixelBox *all = &coverage->changed;
    if (shows)
        *all = (PixelBox){MIN(all->x, box.x), MIN(all->y, box.y), MAX(all->end_x, box.end_x),
                          MAX(all->end_y, box.end_y)};
    return shows;
}

void coverage_end_layer(Coverage *coverage)
{
    PixelBox box = coverage->changed;
    for (int left = box.x & -STRIP_WIDTH; left < box.end_x; left += STRIP_WIDTH) {
        int word = left / STRIP_WIDTH * coverage->height + box.y;
        memcpy(&coverage->settled.items[word], &coverage->latest.items[word],
               (size_t)(box.end_y - box.y) * sizeof(uint64_t));
    }
    coverage->changed = no_pixels;
}
