#include "server/create/waters.h"

#include "server/create/shores.h"
#include "server/elevation/elevation.h"

#include <math.h>

static const double SMALLEST_LAKE = 2e4;     // square metres
static const double SMALLEST_LAKE_SPAN = 12; // of the data's own values
static const double SMALLEST_POLDER = 1e6;   // square metres; a smaller hollow by the sea is noise
static const double LOW_SHORE_SHARE = 0.15;  // a flat with more than this is a terrace, not a lake
static const float BED_SLOPE = 0.07F;
static const float DYKE_SLOPE = 0.3F;
static const float BANK_HEIGHT = 1; // metres above the water

typedef struct {
    double smallest_lake; // nodes
    BelowSea below_sea;
    bool has_low_water; // a flat sea, or a lake below its level
    double dry_area;
} Survey;

static double area_of(const HeightGrid *grid, const Patch *patch)
{
    return (double)patch->nodes.count * grid->spacing * grid->spacing;
}

static void flood(HeightGrid *grid, const Patch *patch, int16_t water)
{
    ARRAY_EACH (node, &patch->nodes)
        grid->waters[*node] = water;
}

static bool is_as_high(const HeightGrid *grid, uint32_t seed, uint32_t node)
{
    return grid->samples[node] == grid->samples[seed];
}

static void judge_flat(void *context, HeightGrid *grid, const Patch *flat)
{
    Survey *survey = context;
    if ((double)flat->nodes.count < survey->smallest_lake)
        return;
    float level = grid->samples[flat->nodes.items[0]];
    double higher = 0, lower = 0, unknown = (double)flat->ending;
    ARRAY_EACH (node, &flat->rim)
        *(isnan(grid->samples[*node])    ? &unknown
          : grid->samples[*node] > level ? &higher
                                         : &lower) += 1;
    bool held = lower <= LOW_SHORE_SHARE * (higher + lower) && unknown < higher;
    if (level == SEA_LEVEL ? held || unknown > 0 : held && !grid->drawn && level > REAL_LOWEST) {
        flood(grid, flat, (int16_t)lrintf(MIN(level, REAL_HIGHEST)));
        survey->has_low_water |= level <= SEA_LEVEL;
    }
}

static bool is_low(const HeightGrid *grid, uint32_t seed, uint32_t node)
{
    (void)seed;
    return grid->samples[node] <= SEA_LEVEL;
}

static bool is_dry_and_low(const HeightGrid *grid, uint32_t seed, uint32_t node)
{
    return is_low(grid, seed, node) && grid->waters[node] == NO_WATER;
}

static void judge_hollow(void *context, HeightGrid *grid, const Patch *hollow)
{
    Survey *survey = context;
    bool open = hollow->ending > 0, by_the_sea = false;
    ARRAY_EACH (node, &hollow->rim) {
        open |= isnan(grid->samples[*node]) != 0;
        by_the_sea |= grid->waters[*node] == SEA_LEVEL;
    }
    if (survey->below_sea == BELOW_SEA_FLOODED ||
        (survey->below_sea == BELOW_SEA_AUTO &&
         ((open && !survey->has_low_water) ||
          (by_the_sea && area_of(grid, hollow) < SMALLEST_POLDER))))
        flood(grid, hollow, SEA_LEVEL);
    else
        survey->dry_area += area_of(grid, hollow);
}

double waters_find(HeightGrid *grid, double resolution, BelowSea below_sea)
{
    double smallest = MAX(SMALLEST_LAKE, SMALLEST_LAKE_SPAN * resolution * resolution);
    Survey survey = {.smallest_lake =
                         MAX(smallest / grid->spacing / grid->spacing, SMALLEST_LAKE_SPAN),
                     .below_sea = below_sea};
    grid_each_patch(grid, is_as_high, judge_flat, &survey);
    grid_each_patch(grid, below_sea == BELOW_SEA_FLOODED ? is_low : is_dry_and_low, judge_hollow,
                    &survey);
    return survey.dry_area;
}

static bool is_land(const HeightGrid *grid, uint32_t seed, uint32_t node)
{
    (void)seed;
    return grid->waters[node] == NO_WATER || grid->heights[node] >= grid->waters[node];
}

static bool is_at_edge(const HeightGrid *grid, uint32_t node)
{
    uint32_t neighbours[4];
    return grid_neighbours(grid, node, neighbours) < 4;
}

// Beyond the grid there is only the sea.
static bool is_sea(const HeightGrid *grid, uint32_t seed, uint32_t node)
{
    (void)seed;
    return grid->waters[node] == SEA_LEVEL || is_at_edge(grid, node);
}

static void dig_beds(HeightGrid *grid)
{
    float *from_land = grid_distances(grid, is_land);
    for (uint32_t node = 0; node < grid_nodes(grid); node++) {
        float depth = MIN((from_land[node] - (float)grid->spacing) * BED_SLOPE, -OPEN_SEA_BED);
        if (from_land[node] > 0)
            grid->heights[node] = MIN(grid->heights[node], grid->waters[node] - depth);
    }
    free(from_land);
}

// A lake that the data cuts through ends there, behind a bank.
static void close_lakes(HeightGrid *grid)
{
    for (uint32_t node = 0; node < grid_nodes(grid); node++) {
        int16_t water = grid->waters[node];
        if (water == NO_WATER || water == SEA_LEVEL)
            continue;
        uint32_t neighbours[4];
        int count = grid_neighbours(grid, node, neighbours);
        bool cut = count < 4;
        for (int i = 0; i < count; i++)
            cut |= grid->waters[neighbours[i]] == SEA_LEVEL;
        if (cut) {
            grid->heights[node] = water + BANK_HEIGHT;
            grid->waters[node] = NO_WATER;
        }
    }
}

// No water stands above the dry ground beside it.
static void raise_banks(HeightGrid *grid)
{
    float *from_sea = grid_distances(grid, is_sea);
    for (uint32_t node = 0; node < grid_nodes(grid); node++) {
        if (grid->waters[node] != NO_WATER)
            continue;
        float inland = MAX(from_sea[node] - 2 * (float)grid->spacing, 0);
        float lowest = BANK_HEIGHT - inland * DYKE_SLOPE;
        uint32_t neighbours[4];
        for (int i = grid_neighbours(grid, node, neighbours); i-- > 0;)
            lowest = MAX(lowest, grid->waters[neighbours[i]] + BANK_HEIGHT);
        grid->heights[node] = MAX(grid->heights[node], lowest);
    }
    free(from_sea);
}

void waters_shape(HeightGrid *grid, double resolution)
{
    shores_round(grid, resolution);
    close_lakes(grid);
    dig_beds(grid);
    raise_banks(grid);
}
