#include "client/mesh/slope_map.h"

#include <string.h>

enum {
    MARGIN = 2, // columns of zeros around a grid, so that no loop has an edge case
    ROW = CHUNK_SIZE + 16,
    ROWS = CHUNK_SIZE + 2 * MARGIN + 1,
    STEEPEST = 4 * FILL_STEPS - 1, // sixteenths a cell: a tower must not tilt the land around it

    // From this level up a cell is as wide as a tree, so a wood is a surface like any other, and
    // heights in whole metres are fine enough to need little smoothing.
    BROAD_LEVEL = 3,
    SOFT_WEIGHT = 1, // of the steps next to a corner, against those one further off
    SHARP_WEIGHT = 4,
};

// Fixed sizes and 16 bits let the compiler turn every loop over a grid into vector code.
typedef int16_t Grid[ROWS * ROW];

typedef struct {
    Grid heights; // sixteenths
    Grid known;   // 1 where the ground's top is in this chunk
    int16_t weight;
} Survey;

static int grid_index(int x, int z)
{
    return (z + MARGIN) * ROW + x + MARGIN;
}

static void find_heights(Survey *survey, const Chunk *chunk, const Columns *columns, int level)
{
    bool passed_over[MATERIAL_ID_COUNT] = {0};
    for (int material = 0; level < BROAD_LEVEL && material < MATERIAL_ID_COUNT; material++)
        passed_over[material] = material_is_plant((Material)material);

    for (int column = 0; column < CHUNK_AREA; column++) {
        const Material *materials = &chunk->material[(size_t)column * CHUNK_SIZE];
        uint32_t ground = columns->solid[column];
        while (ground && passed_over[materials[highest_bit(ground)]])
            ground ^= 1U << highest_bit(ground);
        if (!ground)
            continue;
        int y = highest_bit(ground);
        int height = (y + 1) * FILL_STEPS - (chunk->shape[column * CHUNK_SIZE + y] & SHAPE_GAP);
        int at = grid_index(column % CHUNK_SIZE, column / CHUNK_SIZE);
        survey->heights[at] = (int16_t)height;
        survey->known[at] = (int16_t)(height < CHUNK_STEPS);
    }
}

// A weighted sum, for each corner, of the three steps along an axis by four across it.
static inline void gather(const int16_t *restrict steps, int along, int across, int16_t weight,
                          int16_t *restrict sums)
{
    Grid partial = {0};
    for (int i = ROW; i < (ROWS - 1) * ROW; i++)
        partial[i] = (int16_t)(steps[i - along] + 2 * weight * steps[i] + steps[i + along]);
    for (int i = MARGIN * ROW; i < (ROWS - 1) * ROW; i++)
        sums[i] = (int16_t)(partial[i - 2 * across] + weight * (partial[i - across] + partial[i]) +
                            partial[i + across]);
}

// The mean rise around each corner along one axis, in SLOPE_UNITs. A corner with no steps near it
// gets the whole chunk's. False if the chunk has none either.
static inline bool find_rises(const Survey *survey, int along, int across, int16_t *restrict rises)
{
    Grid steps = {0}, counted = {0}, weights;
    int total = 0, count = 0;
    for (int i = ROW; i < ROWS * ROW; i++) {
        int16_t step = (int16_t)(survey->heights[i] - survey->heights[i - along]);
        counted[i] = (int16_t)(survey->known[i] & survey->known[i - along]);
        steps[i] = (int16_t)(CLAMP(step, -STEEPEST, STEEPEST) * counted[i]);
        total += steps[i];
        count += counted[i];
    }
    gather(steps, along, across, survey->weight, rises);
    gather(counted, along, across, survey->weight, weights);
    int16_t mean = (int16_t)(total / MAX(count, 1));
    for (int i = MARGIN * ROW; i < (ROWS - 1) * ROW; i++) {
        int16_t alone = (int16_t)(weights[i] == 0);
        rises[i] = (int16_t)((float)(rises[i] + alone * mean) * ((float)SLOPE_UNIT / FILL_STEPS) /
                             (float)(weights[i] + alone));
    }
    return count > 0;
}

void slope_map_clear(SlopeMap *slope_map)
{
    _Static_assert(SLOPE_NONE >> 8 == (SLOPE_NONE & 0xFF), "it can be set by bytes");
    memset(slope_map, SLOPE_NONE & 0xFF, sizeof *slope_map);
}

void slope_map_build(SlopeMap *slope_map, const Chunk *chunk, const Columns *columns, int level)
{
    Survey survey = {.weight = level < BROAD_LEVEL ? SOFT_WEIGHT : SHARP_WEIGHT};
    Grid east, south;
    find_heights(&survey, chunk, columns, level);
    bool any = find_rises(&survey, 1, ROW, east);
    any |= find_rises(&survey, ROW, 1, south);
    if (!any) {
        slope_map_clear(slope_map);
        return;
    }
    for (int z = 0; z <= CHUNK_SIZE; z++) {
        for (int x = 0; x <= CHUNK_SIZE; x++) {
            int at = grid_index(x, z);
            slope_map->slopes[z][x] = (uint16_t)((uint8_t)east[at] | (uint8_t)south[at] << 8);
        }
    }
}

void slope_map_apply(const SlopeMap *slope_map, Quad *quads, size_t count)
{
    for (Quad *quad = quads; quad < quads + count; quad++) {
        QuadSpan low = quad_corner(*quad);
        QuadSpan size = quad_size(*quad);
        // A quad's first axis is x, or z if it has no width in x; its second is z or y.
        int first_z = size.x ? 0 : size.z;
        int second_z = size.z - first_z;
        quad->slopes[0] = slope_map->slopes[low.z][low.x];
        quad->slopes[1] = slope_map->slopes[low.z + first_z][low.x + size.x];
        quad->slopes[2] = slope_map->slopes[low.z + second_z][low.x];
        quad->slopes[3] = slope_map->slopes[low.z + size.z][low.x + size.x];
    }
}
