#include "server/create/voids.h"

#include "server/elevation/elevation.h"

#include <math.h>

enum {
    RELAXATIONS = 6, // at each size, to take the corners out of a filling
    TERRACE_PASSES = 24,
};

static const float WIDEST_VOID = 3000;   // metres from the data, beyond which it is a missing tile
static const float SHORE_HEIGHT = 8;     // metres, below which sinking ground has the sea beside it
static const float HARMLESS_STEP = 1.5F; // metres: no worse than the voxels' own

// Each node has the mean of up to four, and is void only if they all are.
static HeightGrid halved(const HeightGrid *grid)
{
    HeightGrid half = {.width = (grid->width + 1) / 2, .depth = (grid->depth + 1) / 2};
    half.heights = NEW_ARRAY(float, grid_nodes(&half));
    for (size_t node = 0; node < grid_nodes(&half); node++) {
        float sum = 0, count = 0;
        for (size_t corner = 0; corner < 4; corner++) {
            size_t x = MIN(node % half.width * 2 + corner % 2, grid->width - 1U);
            size_t z = MIN(node / half.width * 2 + corner / 2, grid->depth - 1U);
            float height = grid->heights[z * grid->width + x];
            sum += isnan(height) ? 0 : height;
            count += isnan(height) ? 0 : 1;
        }
        half.heights[node] = count > 0 ? sum / count : NAN;
    }
    return half;
}

static float mean_around(const HeightGrid *grid, uint32_t node)
{
    uint32_t neighbours[4];
    int count = grid_neighbours(grid, node, neighbours);
    float sum = 0;
    for (int i = 0; i < count; i++)
        sum += grid->heights[neighbours[i]];
    return sum / (float)count;
}

// Stretches a membrane over the voids, from coarse to fine.
static void stretch(HeightGrid *grid) // NOLINT(misc-no-recursion): each call halves the grid
{
    NodeList voids = {0};
    for (uint32_t node = 0; node < grid_nodes(grid); node++)
        if (isnan(grid->heights[node]))
            ARRAY_PUSH(&voids, node);
    if (voids.count == 0)
        return;
    HeightGrid half = halved(grid);
    stretch(&half);
    ARRAY_EACH (node, &voids)
        grid->heights[*node] =
            half.heights[*node / grid->width / 2 * half.width + *node % grid->width / 2];
    grid_free(&half);
    for (int pass = 0; pass < RELAXATIONS; pass++)
        ARRAY_EACH (node, &voids)
            grid->heights[*node] = mean_around(grid, *node);
    ARRAY_FREE(&voids);
}

static bool has_data(const HeightGrid *grid, uint32_t seed, uint32_t node)
{
    (void)seed;
    return !isnan(grid->samples[node]);
}

static bool is_void(const HeightGrid *grid, uint32_t seed, uint32_t node)
{
    return !has_data(grid, seed, node);
}

// NO_WATER unless most of its rim is one water.
static int16_t water_around(const HeightGrid *grid, const Patch *patch)
{
    int16_t water = NO_WATER;
    size_t wet = 0;
    ARRAY_EACH (node, &patch->rim) {
        if (water == NO_WATER)
            water = grid->waters[*node];
        wet += water != NO_WATER && water == grid->waters[*node];
    }
    return wet * 5 > patch->rim.count * 4 ? water : NO_WATER;
}

static void sink_void(void *context, HeightGrid *grid, const Patch *patch)
{
    const float *distances = context;
    int16_t around = patch->ending ? NO_WATER : water_around(grid, patch);
    ARRAY_EACH (node, &patch->nodes) {
        float *height = &grid->heights[*node], change;
        float beyond = distances[*node] - (patch->ending ? 0 : WIDEST_VOID);
        grid->waters[*node] = around;
        if (around != NO_WATER || beyond <= 0)
            continue;
        *height =
            OPEN_SEA_BED + (*height - OPEN_SEA_BED) * elevation_fade(*height, beyond, &change);
        if (*height < SHORE_HEIGHT)
            grid->waters[*node] = SEA_LEVEL;
    }
}

void voids_fill(HeightGrid *grid)
{
    stretch(grid);
    float *distances = grid_distances(grid, has_data);
    grid_each_patch(grid, is_void, sink_void, distances);
    free(distances);
}

void terraces_smooth(HeightGrid *grid)
{
    if (grid->step < HARMLESS_STEP)
        return;
    size_t count = grid_nodes(grid);
    float *given = memcpy(NEW_ARRAY(float, count), grid->heights, count * sizeof *given);
    float leeway = grid->step / 2;
    for (int pass = 0; pass < TERRACE_PASSES; pass++) {
        for (uint32_t node = 0; node < count; node++) {
            float mean = mean_around(grid, node);
            if (grid->waters[node] == NO_WATER)
                grid->heights[node] = CLAMP(mean, given[node] - leeway, given[node] + leeway);
        }
    }
    free(given);
}
