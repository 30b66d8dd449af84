#include "server/create/height_grid.h"

#include "server/gen/land.h"

#include <math.h>

void grid_allocate(HeightGrid *grid)
{
    size_t count = grid_nodes(grid);
    grid->heights = NEW_ARRAY(float, count);
    grid->samples = NEW_ARRAY(float, count);
    grid->waters = NEW_ARRAY(int16_t, count);
    for (size_t node = 0; node < count; node++) {
        grid->heights[node] = grid->samples[node] = NAN;
        grid->waters[node] = NO_WATER;
    }
}

void grid_free(HeightGrid *grid)
{
    free(grid->heights);
    free(grid->samples);
    free(grid->waters);
    *grid = (HeightGrid){0};
}

static void grow_patch(const HeightGrid *grid, PatchRule *belongs, uint32_t seed, bool *taken,
                       Patch *patch)
{
    patch->nodes.count = patch->rim.count = patch->ending = 0;
    taken[seed] = true;
    ARRAY_PUSH(&patch->nodes, seed);
    for (size_t next = 0; next < patch->nodes.count; next++) {
        uint32_t neighbours[4];
        int count = grid_neighbours(grid, patch->nodes.items[next], neighbours);
        patch->ending += 4 - count;
        for (int i = 0; i < count; i++) {
            uint32_t node = neighbours[i];
            if (!belongs(grid, seed, node)) {
                ARRAY_PUSH(&patch->rim, node);
            } else if (!taken[node]) {
                taken[node] = true;
                ARRAY_PUSH(&patch->nodes, node);
            }
        }
    }
}

void grid_each_patch(HeightGrid *grid, PatchRule *belongs, PatchVisitor *visit, void *context)
{
    bool *taken = NEW_ARRAY(bool, grid_nodes(grid));
    Patch patch = {0};
    for (uint32_t node = 0; node < grid_nodes(grid); node++) {
        if (!taken[node] && belongs(grid, node, node)) {
            grow_patch(grid, belongs, node, taken, &patch);
            visit(context, grid, &patch);
        }
    }
    ARRAY_FREE(&patch.nodes);
    ARRAY_FREE(&patch.rim);
    free(taken);
}

// Passes distances on from the nodes behind: with `way` 1 those to the north and the west.
static void sweep(const HeightGrid *grid, int way, float *distances)
{
    ptrdiff_t width = grid->width;
    float straight = (float)grid->spacing, slant = straight * (float)M_SQRT2;
    float *start = way > 0 ? distances : distances + grid_nodes(grid) - 1;
    for (int32_t row = 0; row < grid->depth; row++) {
        for (int32_t x = 0; x < width; x++) {
            float *at = start + way * (row * width + x);
            float best = x > 0 ? MIN(*at, at[-way] + straight) : *at;
            if (row > 0) {
                const float *behind = at - way * width;
                best = MIN(best, *behind + straight);
                best = x > 0 ? MIN(best, behind[-way] + slant) : best;
                best = x + 1 < width ? MIN(best, behind[way] + slant) : best;
            }
            *at = best;
        }
    }
}

float *grid_distances(const HeightGrid *grid, PatchRule *is_source)
{
    float *distances = NEW_ARRAY(float, grid_nodes(grid));
    for (uint32_t node = 0; node < grid_nodes(grid); node++)
        distances[node] = is_source(grid, node, node) ? 0 : INFINITY;
    sweep(grid, 1, distances);
    sweep(grid, -1, distances);
    return distances;
}
