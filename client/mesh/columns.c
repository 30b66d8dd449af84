#include "client/mesh/columns.h"

#include "client/mesh/lanes.h"
#include "client/mesh/quad.h"

// What the scans do to the 32 cells of a column, in one instruction set.
typedef struct {
    uint32_t (*equal)(const uint8_t *a, const uint8_t *b, uint8_t bits);
    uint32_t (*less)(const uint8_t *a, const uint8_t *b, uint8_t bits);
    void (*round)(uint8_t *shapes, const uint8_t gaps[FILL_STEPS]);
} Operations;

// A flooded cell keeps some gap.
static inline void round_column(uint8_t *shapes, const uint8_t gaps[FILL_STEPS])
{
    for (uint32_t partial = lanes_having(shapes, SHAPE_GAP); partial; partial &= partial - 1) {
        uint8_t *shape = &shapes[lowest_bit(partial)];
        int gap = gaps[*shape & SHAPE_GAP];
        *shape = (uint8_t)(*shape & SHAPE_FLOODED ? SHAPE_FLOODED | MAX(gap, 1) : gap);
    }
}

#define PLAIN_OPERATIONS ((Operations){lanes_equal, lanes_less, round_column})

#ifdef __x86_64__
static inline WIDE void round_column_wide(uint8_t *shapes, const uint8_t gaps[FILL_STEPS])
{
    __m256i table = _mm256_broadcastsi128_si256(lanes_load(gaps, UINT8_MAX));
    __m256i gap = _mm256_shuffle_epi8(table, lanes_load_wide(shapes, UINT8_MAX));
    __m256i flooded = lanes_load_wide(shapes, SHAPE_FLOODED);
    __m256i least = _mm256_min_epu8(flooded, _mm256_set1_epi8(1));
    _mm256_storeu_si256((void *)shapes, flooded | _mm256_max_epu8(gap, least));
}

#define WIDE_OPERATIONS ((Operations){lanes_equal_wide, lanes_less_wide, round_column_wide})
#else
#define WIDE_OPERATIONS PLAIN_OPERATIONS
#endif

// Where there is no column to the north or west, what is compared in its place is never used.
static inline const uint8_t *row_before(const uint8_t *row, int z)
{
    return z > 0 ? row - CHUNK_AREA : row;
}

_Static_assert(MATERIAL_AIR == 0 && MATERIAL_WATER == 1, "solids have a bit above the lowest");
_Static_assert(offsetof(Chunk, shape) == CHUNK_VOLUME, "a byte may be read after the materials");

SPECIALISED void scan_materials(Operations are, Columns *restrict columns,
                                const Chunk *restrict chunk)
{
    const uint8_t *cells = (const uint8_t *)chunk, *west = cells;
    for (int z = 0; z < CHUNK_SIZE; z++) {
        const uint8_t *north = row_before(cells, z);
#pragma GCC unroll 4
        for (size_t x = 0; x < CHUNK_SIZE; x++) {
            size_t column = column_index(0, z) + x;
            uint32_t open = are.equal(cells, LANES_OF_ZERO, (uint8_t)~MATERIAL_WATER);
            uint32_t like_above = are.equal(cells, cells + 1, UINT8_MAX);
            uint32_t like_west = are.equal(cells, west, UINT8_MAX);
            uint32_t like_north = are.equal(cells, north, UINT8_MAX);
            columns->solid[column] = ~open;
            columns->like_below[column] = like_above << 1;
            columns->like_west[column] = like_west;
            columns->like_north[column] = like_north;
            west = cells;
            cells += CHUNK_SIZE;
            north += CHUNK_SIZE;
        }
    }
    for (int i = 0; i < CHUNK_SIZE; i++)
        columns->like_west[column_index(0, i)] = columns->like_north[column_index(i, 0)] = 0;
}

static WIDE void scan_materials_wide(Columns *columns, const Chunk *chunk)
{
    scan_materials(WIDE_OPERATIONS, columns, chunk);
}

void columns_build(Columns *columns, const Chunk *chunk)
{
    if (wide_is_usable())
        scan_materials_wide(columns, chunk);
    else
        scan_materials(PLAIN_OPERATIONS, columns, chunk);
}

SPECIALISED void scan_gaps(Operations are, Columns *restrict columns, uint8_t *restrict cells,
                           int tolerance)
{
    int step = 2 * tolerance + 1;
    uint8_t gaps[FILL_STEPS];
    for (int gap = 0; gap < FILL_STEPS; gap++)
        gaps[gap] = (uint8_t)MIN((gap + tolerance) / step * step, SHAPE_GAP);

    const uint8_t *west = cells;
    for (int z = 0; z < CHUNK_SIZE; z++) {
        for (size_t x = 0; tolerance > 0 && x < CHUNK_SIZE; x++)
            are.round(cells + x * CHUNK_SIZE, gaps);
        const uint8_t *north = row_before(cells, z);
#pragma GCC unroll 4
        for (size_t x = 0; x < CHUNK_SIZE; x++) {
            size_t column = column_index(0, z) + x;
            uint32_t whole = are.equal(cells, LANES_OF_ZERO, SHAPE_GAP);
            uint32_t over_west = are.less(cells, west, SHAPE_GAP),
                     under_west = are.less(west, cells, SHAPE_GAP);
            uint32_t over_north = are.less(cells, north, SHAPE_GAP),
                     under_north = are.less(north, cells, SHAPE_GAP);
            columns->full[column] = columns->solid[column] & whole;
            columns->taller[FACE_WEST][column] = over_west;
            columns->taller[FACE_EAST][column - 1] = under_west;
            columns->taller[FACE_NORTH][column] = over_north;
            columns->taller[FACE_SOUTH][column - CHUNK_SIZE] = under_north;
            west = cells;
            cells += CHUNK_SIZE;
            north += CHUNK_SIZE;
        }
    }
}

// Most chunks are dry, which costs less to find out than where the water is.
SPECIALISED void scan_water(Operations are, Columns *restrict columns, const Chunk *restrict chunk)
{
    uint8_t nearest = UINT8_MAX, shapes = 0;
#pragma GCC unroll 4
    for (int i = 0; i < CHUNK_VOLUME; i++) {
        nearest = MIN(nearest, (uint8_t)(chunk->material[i] ^ MATERIAL_WATER));
        shapes |= chunk->shape[i];
    }
    bool was_wet = columns->any_wet;
    columns->any_wet = nearest == 0 || shapes & SHAPE_FLOODED;
    if (was_wet && !columns->any_wet)
        memset(columns->wet, 0, sizeof columns->wet);
    if (!columns->any_wet)
        return;
    for (int column = FIRST_COLUMN; column < END_COLUMN; column++) {
        int cell = column_cell(column, 0);
        uint32_t air = are.equal(&chunk->material[cell], LANES_OF_ZERO, UINT8_MAX);
        uint32_t drained = are.equal(&chunk->shape[cell], LANES_OF_ZERO, SHAPE_FLOODED);
        columns->wet[column] = ~((air | columns->solid[column]) & drained);
    }
}

SPECIALISED void scan_shapes(Operations are, Columns *columns, Chunk *chunk, int tolerance)
{
    scan_water(are, columns, chunk);
    scan_gaps(are, columns, chunk->shape, tolerance);
}

static WIDE void scan_shapes_wide(Columns *columns, Chunk *chunk, int tolerance)
{
    scan_shapes(WIDE_OPERATIONS, columns, chunk, tolerance);
}

void columns_add_shapes(Columns *columns, Chunk *chunk, int tolerance)
{
    if (columns->any_glass)
        memset(columns->glass, 0, sizeof columns->glass);
    columns->any_glass = false;
    if (wide_is_usable())
        scan_shapes_wide(columns, chunk, tolerance);
    else
        scan_shapes(PLAIN_OPERATIONS, columns, chunk, tolerance);
}

_Static_assert(MATERIAL_GLASS >= 0x80, "generated land is told from glass by one bit");

void columns_take_out_glass(Columns *columns, const Chunk *chunk)
{
    for (int column = FIRST_COLUMN; column < END_COLUMN; column++) {
        const uint8_t *cells = &chunk->material[column_cell(column, 0)];
        for (uint32_t maybe = lanes_having(cells, 0x80); maybe; maybe &= maybe - 1) {
            int y = lowest_bit(maybe);
            uint32_t bit = (uint32_t)material_is_glass(cells[y]) << y;
            columns->glass[column] |= bit;
            columns->solid[column] &= ~bit;
            columns->full[column] &= ~bit;
            columns->any_glass |= bit != 0;
        }
    }
}

static Layers find_layers(const Columns *columns)
{
    Layers layers = {0};
    for (int column = FIRST_COLUMN; column < END_COLUMN; column++) {
        uint32_t solid = columns->solid[column], full = columns->full[column];
        layers.solid |= solid;
        layers.not_solid |= ~solid;
        layers.not_full |= ~full;
        layers.stepped |= solid ^ full << 1;
    }
    if (!columns->any_wet && !columns->any_glass)
        return layers;
    for (int column = FIRST_COLUMN; column < END_COLUMN; column++) {
        layers.wet_not_solid |= columns->wet[column] & ~columns->solid[column];
        layers.wet |= columns->wet[column];
        layers.glass |= columns->glass[column];
    }
    return layers;
}

static WIDE Layers find_layers_wide(const Columns *columns)
{
    return find_layers(columns);
}

Layers columns_find_layers(const Columns *columns)
{
    return (wide_is_usable() ? find_layers_wide : find_layers)(columns);
}
