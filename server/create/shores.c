#include "server/create/shores.h"

#include "server/gen/land.h"

#include <math.h>

static const double BLUR_PER_RESOLUTION = 0.6; // its standard deviation
static const double MAX_BLUR = 6;              // nodes
static const double VARIANCE_PER_PASS = 0.4;
static const float SHORE_RISE = 0.25F; // spacings, from mid-water to mid-land
static const float LEAST_DEPTH = 1;    // metres
static const float DAMP = 0.3F;        // the wetness from which a node has the water beside it
static const float UNTOUCHED = 0.02F;  // and that up to which it stays as it is

// A node near a shore.
typedef struct {
    uint32_t node;
    int16_t water; // the nearest
    float blurred; // its wetness after the present pass
} Strand;

typedef ARRAY(Strand) Band;

static bool is_under_water(const HeightGrid *grid, uint32_t node)
{
    float water = grid->waters[node];
    return water > NO_WATER &&
           (grid->heights[node] < water || fabsf(grid->samples[node] - water) <= 0.5F);
}

// All nodes within so many steps of a shore.
static Band find_band(const HeightGrid *grid, const float *wetness, int steps)
{
    Band band = {0};
    bool *taken = NEW_ARRAY(bool, grid_nodes(grid));
    uint32_t neighbours[4];
    for (uint32_t node = 0; node < grid_nodes(grid); node++) {
        for (int i = wetness[node] > 0 ? grid_neighbours(grid, node, neighbours) : 0; i-- > 0;)
            taken[node] |= wetness[neighbours[i]] == 0;
        if (taken[node])
            ARRAY_PUSH(&band, (Strand){node, grid->waters[node], 0});
    }
    for (size_t next = 0; steps-- > 0;) {
        for (size_t end = band.count; next < end; next++) {
            Strand from = band.items[next];
            for (int i = grid_neighbours(grid, from.node, neighbours); i-- > 0;) {
                uint32_t node = neighbours[i];
                int16_t water = (int16_t)(wetness[node] > 0 ? grid->waters[node] : from.water);
                if (!taken[node])
                    ARRAY_PUSH(&band, (Strand){node, water, 0});
                taken[node] = true;
            }
        }
    }
    free(taken);
    return band;
}

static void blur(const HeightGrid *grid, Band *band, float *wetness)
{
    ARRAY_EACH (strand, band) {
        uint32_t neighbours[4];
        int count = grid_neighbours(grid, strand->node, neighbours);
        float sum = wetness[strand->node];
        for (int i = 0; i < count; i++)
            sum += wetness[neighbours[i]];
        strand->blurred = sum / (float)(count + 1);
    }
    ARRAY_EACH (strand, band)
        wetness[strand->node] = strand->blurred;
}

// The ground meets the water where the wetness is a half, and has its own height again inland.
static void reshape(HeightGrid *grid, Strand strand)
{
    float *height = &grid->heights[strand.node], dryness = 1 - 2 * strand.blurred;
    float shore = strand.water + dryness * SHORE_RISE * (float)grid->spacing / 2;
    float own = dryness > 0 ? MAX(*height, shore) : MIN(*height, shore);
    *height = shore + (own - shore) * dryness * dryness;
    if (strand.blurred > DAMP)
        grid->waters[strand.node] = strand.water;
}

void shores_round(HeightGrid *grid, double resolution)
{
    float *wetness = NEW_ARRAY(float, grid_nodes(grid));
    for (uint32_t node = 0; node < grid_nodes(grid); node++) {
        wetness[node] = is_under_water(grid, node);
        if (wetness[node] > 0)
            grid->heights[node] = MIN(grid->heights[node], grid->waters[node] - LEAST_DEPTH);
    }
    double deviation = MIN(BLUR_PER_RESOLUTION * resolution / grid->spacing, MAX_BLUR);
    Band band = find_band(grid, wetness, (int)ceil(3 * deviation));
    for (int pass = (int)ceil(deviation * deviation / VARIANCE_PER_PASS); pass > 0; pass--)
        blur(grid, &band, wetness);
    ARRAY_EACH (strand, &band)
        if (strand->blurred > UNTOUCHED)
            reshape(grid, *strand);
    ARRAY_FREE(&band);
    free(wetness);
}
