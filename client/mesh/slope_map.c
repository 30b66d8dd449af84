#include "client/mesh/slope_map.h"

#include "client/mesh/wide.h"

#include <float.h>
#include <pthread.h>
#include <string.h>

enum {
    MARGIN = 2, // columns of zeros around a grid, so that no loop has an edge case
    ROW = CHUNK_SIZE + 8,
    ROWS = CHUNK_SIZE + 2 * MARGIN + 2,
    // The rows that have corners, and one more, which makes a whole number of vectors.
    FIRST_CORNER = MARGIN * ROW,
    END_CORNER = (ROWS - MARGIN) * ROW,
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
} HeightField;

static int grid_index(int x, int z)
{
    return (z + MARGIN) * ROW + x + MARGIN;
}

static bool is_plant[MATERIAL_ID_COUNT];

static void list_plants(void)
{
    for (int material = 0; material < MATERIAL_ID_COUNT; material++)
        is_plant[material] = material_is_plant((Material)material);
}

// A column's solid cells, without the plants on top.
static uint32_t ground_of(const Chunk *chunk, const Columns *columns, int column)
{
    const Material *materials = &chunk->material[column_cell(column, 0)];
    uint32_t ground = columns->solid[column];
    while (ground && is_plant[materials[highest_bit(ground)]]) {
        uint32_t run_starts = ~columns->like_below[column] & UINT32_MAX >> __builtin_clz(ground);
        ground &= (1U << highest_bit(run_starts)) - 1;
    }
    return ground;
}

// As highest_bit, but the compiler can do it for many at once: it is the exponent of the word as a
// float, which cannot round up if the next bit is clear. Zero for zero.
static inline int top_of(uint32_t mask)
{
    float half = (float)(int32_t)((mask & ~(mask >> 1)) >> 1);
    int32_t bits;
    memcpy(&bits, &half, sizeof bits);
    return MAX((bits >> (FLT_MANT_DIG - 1)) - (FLT_MAX_EXP - 2), 0);
}

static void find_heights(HeightField *restrict field, const Chunk *restrict chunk,
                         const uint32_t *restrict grounds)
{
    uint16_t cells[CHUNK_AREA];
    uint8_t shapes[CHUNK_AREA];
    for (int i = 0; i < CHUNK_AREA; i++)
        cells[i] = (uint16_t)(i * CHUNK_SIZE + top_of(grounds[i]));
#pragma GCC unroll 8
    for (int i = 0; i < CHUNK_AREA; i++)
        shapes[i] = chunk->shape[cells[i]];
    for (int z = 0; z < CHUNK_SIZE; z++) {
        for (int x = 0; x < CHUNK_SIZE; x++) {
            int i = z * CHUNK_SIZE + x;
            int16_t height =
                (int16_t)((cells[i] % CHUNK_SIZE + 1) * FILL_STEPS - (shapes[i] & SHAPE_GAP));
            field->heights[grid_index(x, z)] = height;
            field->known[grid_index(x, z)] = (int16_t)((grounds[i] != 0) & (height < CHUNK_STEPS));
        }
    }
}

// A weighted sum, for each corner, of the three steps along an axis by four across it.
static inline void gather(const int16_t *restrict steps, int along, int across, int16_t weight,
                          int16_t *restrict sums)
{
    Grid partial;
    memset(partial, 0, ROW * sizeof *partial);
    for (int i = ROW; i < (ROWS - 1) * ROW; i++)
        partial[i] = (int16_t)(steps[i - along] + 2 * weight * steps[i] + steps[i + along]);
    for (int i = FIRST_CORNER; i < END_CORNER; i++)
        sums[i] = (int16_t)(partial[i - 2 * across] + weight * (partial[i - across] + partial[i]) +
                            partial[i + across]);
}

// The mean rise around each corner along one axis, in SLOPE_UNITs. A corner with no steps near it
// gets the whole chunk's. False if the chunk has none either.
static inline bool find_rises(const HeightField *field, int along, int across,
                              int16_t *restrict rises)
{
    Grid steps, counted, weights;
    for (int i = 0; i < FIRST_CORNER; i++)
        steps[i] = counted[i] = 0;
    int total = 0;
    int16_t count = 0;
    for (int i = FIRST_CORNER; i < ROWS * ROW; i++) {
        int16_t step = (int16_t)(field->heights[i] - field->heights[i - along]);
        counted[i] = (int16_t)(field->known[i] & field->known[i - along]);
        steps[i] = (int16_t)(CLAMP(step, -STEEPEST, STEEPEST) * counted[i]);
        total += steps[i];
        count = (int16_t)(count + counted[i]);
    }
    gather(steps, along, across, field->weight, rises);
    gather(counted, along, across, field->weight, weights);
    int16_t mean = (int16_t)(total / MAX(count, 1));
    for (int i = FIRST_CORNER; i < END_CORNER; i++) {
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

static void build(SlopeMap *slope_map, const Chunk *chunk, const Columns *columns, int level)
{
    HeightField field = {.weight = level < BROAD_LEVEL ? SOFT_WEIGHT : SHARP_WEIGHT};
    Grid east, south;
    uint32_t bare[CHUNK_AREA];
    for (int i = 0; level < BROAD_LEVEL && i < CHUNK_AREA; i++)
        bare[i] = ground_of(chunk, columns, FIRST_COLUMN + i);
    find_heights(&field, chunk, level < BROAD_LEVEL ? bare : &columns->solid[FIRST_COLUMN]);
    bool any = find_rises(&field, 1, ROW, east);
    any |= find_rises(&field, ROW, 1, south);
    if (!any) {
        slope_map_clear(slope_map);
        return;
    }
    for (int i = FIRST_CORNER; i < END_CORNER; i++)
        east[i] = (int16_t)((east[i] & UINT8_MAX) | south[i] * (UINT8_MAX + 1));
    for (int z = 0; z <= CHUNK_SIZE; z++)
        memcpy(slope_map->slopes[z], &east[grid_index(0, z)], sizeof slope_map->slopes[z]);
}

static WIDE void build_wide(SlopeMap *slope_map, const Chunk *chunk, const Columns *columns,
                            int level)
{
    build(slope_map, chunk, columns, level);
}

void slope_map_build(SlopeMap *slope_map, const Chunk *chunk, const Columns *columns, int level)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, list_plants);
    (wide_is_usable() ? build_wide : build)(slope_map, chunk, columns, level);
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
