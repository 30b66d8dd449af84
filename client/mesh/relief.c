#include "client/mesh/relief.h"

enum {
    MARGIN = 2, // columns of zeros around a grid, so that no loop has an edge case
    ROW = CHUNK_SIZE + 16,
    ROWS = CHUNK_SIZE + 2 * MARGIN + 1,
    STEEPEST = 4 * FILL_STEPS - 1, // sixteenths a cell: a tower must not tilt the land around it
};

// Fixed sizes and 16 bits let the compiler turn every loop over a grid into vector code.
typedef int16_t Grid[ROWS * ROW];

static int grid_index(int x, int z)
{
    return (z + MARGIN) * ROW + x + MARGIN;
}

// Heights in sixteenths. `known` is 1 where the ground's top is in this chunk.
static void find_heights(const Chunk *chunk, const Columns *columns, Grid heights, Grid known)
{
    bool plants[MATERIAL_ID_COUNT];
    for (int material = 0; material < MATERIAL_ID_COUNT; material++)
        plants[material] = material_is_plant((Material)material);

    for (int column = 0; column < CHUNK_AREA; column++) {
        uint32_t solid = columns->solid[column];
        if (!solid)
            continue;
        // Trees stand on the ground, unless they are all that there is.
        const Material *materials = &chunk->material[(size_t)column * CHUNK_SIZE];
        uint32_t ground = solid;
        while (ground && plants[materials[highest_bit(ground)]])
            ground ^= 1U << highest_bit(ground);
        int y = highest_bit(ground ? ground : solid);
        int height = (y + 1) * FILL_STEPS - (chunk->shape[column * CHUNK_SIZE + y] & SHAPE_GAP);
        int at = grid_index(column % CHUNK_SIZE, column / CHUNK_SIZE);
        heights[at] = (int16_t)height;
        known[at] = (int16_t)(ground && height < CHUNK_STEPS);
    }
}

// Sums, with the weights 1 2 1 along a step and 1 1 1 1 across it, the steps around each corner.
static inline void gather(const int16_t *restrict steps, int along, int across,
                          int16_t *restrict sums)
{
    Grid partial = {0};
    for (int i = ROW; i < (ROWS - 1) * ROW; i++)
        partial[i] = (int16_t)(steps[i - along] + 2 * steps[i] + steps[i + along]);
    for (int i = MARGIN * ROW; i < (ROWS - 1) * ROW; i++)
        sums[i] = (int16_t)(partial[i - 2 * across] + partial[i - across] + partial[i] +
                            partial[i + across]);
}

// The mean rise around each corner along one axis, and how many steps it was taken from.
static inline void find_rises(const int16_t *restrict heights, const int16_t *restrict known,
                              int along, int across, int16_t *restrict rises,
                              int16_t *restrict weights)
{
    Grid steps = {0};
    Grid counted = {0};
    for (int i = ROW; i < ROWS * ROW; i++) {
        int16_t step = (int16_t)(heights[i] - heights[i - along]);
        counted[i] = (int16_t)(known[i] & known[i - along]);
        steps[i] = (int16_t)(CLAMP(step, -STEEPEST, STEEPEST) * counted[i]);
    }
    gather(steps, along, across, rises);
    gather(counted, along, across, weights);
    for (int i = MARGIN * ROW; i < (ROWS - 1) * ROW; i++)
        rises[i] = (int16_t)((float)rises[i] * ((float)SLOPE_UNIT / FILL_STEPS) /
                             (float)(weights[i] + (weights[i] == 0)));
}

void relief_build(Relief *relief, const Chunk *chunk, const Columns *columns)
{
    Grid heights = {0}, known = {0};
    Grid east, south, east_weights, south_weights;
    find_heights(chunk, columns, heights, known);
    find_rises(heights, known, 1, ROW, east, east_weights);
    find_rises(heights, known, ROW, 1, south, south_weights);
    for (int z = 0; z <= CHUNK_SIZE; z++) {
        for (int x = 0; x <= CHUNK_SIZE; x++) {
            int at = grid_index(x, z);
            uint16_t slope = (uint16_t)((uint8_t)east[at] | (uint8_t)south[at] << 8);
            relief->slopes[z][x] = east_weights[at] | south_weights[at] ? slope : SLOPE_NONE;
        }
    }
}

void relief_apply(const Relief *relief, Quad *quads, size_t count)
{
    for (Quad *quad = quads; quad < quads + count; quad++) {
        QuadSpan low = quad_corner(*quad);
        QuadSpan size = quad_size(*quad);
        // A quad's first axis is x, or z if it has no width in x; its second is z or y.
        int first_z = size.x ? 0 : size.z;
        int second_z = size.z - first_z;
        quad->slopes[0] = relief->slopes[low.z][low.x];
        quad->slopes[1] = relief->slopes[low.z + first_z][low.x + size.x];
        quad->slopes[2] = relief->slopes[low.z + second_z][low.x];
        quad->slopes[3] = relief->slopes[low.z + size.z][low.x + size.x];
    }
}
