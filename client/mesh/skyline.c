#include "client/mesh/skyline.h"

#include <string.h>

#define NEAREST 2.0F // metres: the first layer's depth; nothing nearer hides or is hidden

enum {
    ROWS = 64,
    FRACTION_BITS = 2, // of a float's mantissa that tell its layer
};

// A pillar's base as the level camera sees it.
typedef struct {
    float nearest, farthest; // depths
    float left, right;       // columns
} Footprint;

// Both scales are finest straight ahead, and reach their ends only at a right angle.
static float column_of(float sideways, float depth)
{
    return (1 + sideways / (depth + fabsf(sideways))) * (0.5F * SKYLINE_COLUMNS);
}

static float row_of(float height, float depth)
{
    return (1 + 3 * height / (depth + 3 * fabsf(height))) * (0.5F * ROWS);
}

// A float's leading bits are its logarithm.
static int layer_of(float depth)
{
    float scaled = depth / NEAREST;
    uint32_t bits;
    memcpy(&bits, &scaled, sizeof bits);
    return (int)(bits >> (23 - FRACTION_BITS)) - (127 << FRACTION_BITS);
}

// From row `first` up to but without `end`.
static uint64_t row_mask(int first, int end)
{
    return first < end ? UINT64_MAX >> (ROWS - (end - first)) << first : 0;
}

// False if it comes too near, or lies behind.
static inline bool project(const Skyline *skyline, Pillar pillar, Footprint *footprint)
{
    float depth = pillar.x * skyline->ahead_x + pillar.z * skyline->ahead_z;
    float sideways = pillar.z * skyline->ahead_x - pillar.x * skyline->ahead_z;
    // From the middle to a corner. The others follow by quarter turns.
    float a = pillar.half_width * (skyline->ahead_x + skyline->ahead_z);
    float b = pillar.half_width * (skyline->ahead_x - skyline->ahead_z);
    float extent = MAX(fabsf(a), fabsf(b));
    if (depth - extent < NEAREST)
        return false;
    const float depths[4] = {depth + a, depth - b, depth - a, depth + b};
    const float sides[4] = {sideways + b, sideways + a, sideways - b, sideways - a};
    float columns[4];
    for (int corner = 0; corner < 4; corner++)
        columns[corner] = column_of(sides[corner], depths[corner]);
    *footprint = (Footprint){depth - extent, depth + extent,
                             MIN(MIN(columns[0], columns[1]), MIN(columns[2], columns[3])),
                             MAX(MAX(columns[0], columns[1]), MAX(columns[2], columns[3]))};
    return true;
}

void skyline_begin(Skyline *skyline, const Frustum *frustum)
{
    for (int layer = skyline->first_layer; layer <= skyline->last_layer; layer++)
        memset(skyline->rows[layer], 0, sizeof skyline->rows[layer]);
    skyline->first_layer = SKYLINE_LAYERS;
    skyline->last_layer = -1;
    skyline->ahead_x = frustum->right[2];
    skyline->ahead_z = -frustum->right[0];

    // A camera that is tilted sees farthest to the side at its top or bottom corners.
    float depth = fabsf(frustum->up[1]) - fabsf(frustum->forward[1]) * frustum->spread_y;
    int right = depth > 0 ? (int)column_of(frustum->spread_x, depth) + 1 : SKYLINE_COLUMNS;
    skyline->last_column = MIN(right, SKYLINE_COLUMNS - 1);
    skyline->first_column = SKYLINE_COLUMNS - 1 - skyline->last_column;
}

void skyline_add(Skyline *skyline, Pillar solid)
{
    Footprint at;
    if (!project(skyline, solid, &at))
        return;
    int layer = layer_of(at.farthest) + 1;
    // A ray may meet the base at any of its depths, so it counts for the least that it can hide.
    uint64_t rows =
        row_mask((int)row_of(solid.bottom, solid.bottom > 0 ? at.nearest : at.farthest) + 1,
                 (int)row_of(solid.top, solid.top > 0 ? at.farthest : at.nearest));
    if (layer >= SKYLINE_LAYERS || !rows)
        return;
    skyline->first_layer = MIN(skyline->first_layer, layer);
    skyline->last_layer = MAX(skyline->last_layer, layer);
    for (int column = (int)at.left + 1; column < (int)at.right; column++)
        skyline->rows[layer][column] |= rows;
}

void skyline_finish(Skyline *skyline)
{
    for (int layer = skyline->first_layer; layer < skyline->last_layer; layer++)
        for (int column = 0; column < SKYLINE_COLUMNS; column++)
            skyline->rows[layer + 1][column] |= skyline->rows[layer][column];
}

bool skyline_hides(const Skyline *skyline, Pillar pillar)
{
    Footprint at;
    if (!project(skyline, pillar, &at))
        return false;
    int layer = MIN(layer_of(at.nearest), skyline->last_layer);
    if (layer < skyline->first_layer)
        return false;
    int lowest = (int)row_of(pillar.bottom, pillar.bottom > 0 ? at.farthest : at.nearest);
    int highest = (int)row_of(pillar.top, pillar.top > 0 ? at.nearest : at.farthest);
    uint64_t rows = row_mask(MIN(lowest, ROWS - 1), MIN(highest + 1, ROWS));
    int last = MIN((int)at.right, skyline->last_column);
    for (int column = MAX((int)at.left, skyline->first_column); column <= last; column++)
        if (rows & ~skyline->rows[layer][column])
            return false;
    return true;
}
