#include "server/gen/ground.h"

#include <string.h>

enum {
    FILL_SHIFT = 4,
    CLIFF_ROCK_DEPTH = 12, // cells
    CLIFF_FACE = 64,       // metres
    WOOD_EDGE = 32,        // metres
    COARSE_SKIN = 3, // cells of surface material, so that the sides of far slopes have its colour
};

_Static_assert(1 << FILL_SHIFT == FILL_STEPS, "a cell has 2^FILL_SHIFT steps");

// What lies under a surface material at level 0, down to the stone.
typedef struct {
    Material material;
    uint8_t depth; // metres, with the surface voxel
} Subsoil;

static const Subsoil subsoils[MATERIAL_ID_COUNT] = {
    [MATERIAL_GRASS] = {MATERIAL_DIRT, 4},
    [MATERIAL_DRY_GRASS] = {MATERIAL_DIRT, 4},
    [MATERIAL_LUSH_GRASS] = {MATERIAL_DIRT, 4},
    [MATERIAL_COLD_GRASS] = {MATERIAL_DIRT, 4},
    [MATERIAL_FOREST_FLOOR] = {MATERIAL_DIRT, 4},
    [MATERIAL_MOSS] = {MATERIAL_GRAVEL, 2},
    [MATERIAL_SAND] = {MATERIAL_SAND, 4},
    [MATERIAL_RED_SAND] = {MATERIAL_RED_ROCK, CLIFF_ROCK_DEPTH},
    [MATERIAL_GRAVEL] = {MATERIAL_GRAVEL, 4},
    [MATERIAL_GRANITE] = {MATERIAL_GRANITE, 4},
    [MATERIAL_CLAY] = {MATERIAL_CLAY, 4},
    [MATERIAL_SNOW] = {MATERIAL_SNOW, 4},
    [MATERIAL_ICE] = {MATERIAL_ICE, 24},
    [MATERIAL_LIMESTONE] = {MATERIAL_LIMESTONE, CLIFF_ROCK_DEPTH},
    [MATERIAL_SANDSTONE] = {MATERIAL_SANDSTONE, CLIFF_ROCK_DEPTH},
    [MATERIAL_RED_ROCK] = {MATERIAL_RED_ROCK, CLIFF_ROCK_DEPTH},
};

// In cells. Woods, and rocks that form cliffs, go deeper, or their sides would be grey from afar.
static int coarse_skin(Material material, int level)
{
    if (material_is_plant(material))
        return MAX(WOOD_EDGE >> level, COARSE_SKIN);
    if (subsoils[material].depth < CLIFF_ROCK_DEPTH)
        return COARSE_SKIN;
    return CLAMP(CLIFF_FACE >> level, COARSE_SKIN, CLIFF_ROCK_DEPTH);
}

static int32_t column_bottom(const Column *column, int level)
{
    if (level > 0)
        return column->height - (coarse_skin(column->material, level) << level);
    int32_t bottom = column->height - subsoils[column->material].depth;
    for (int i = 0; i < CAVE_SYSTEMS; i++)
        if (column->caves[i].floor < column->caves[i].ceiling)
            bottom = MIN(bottom, column->caves[i].floor);
    return bottom;
}

// A cell of water is full, so a coarse lake lies as far down as its last whole cell, with its bed.
static Column sink_lake(Column column, int level)
{
    if (column.height >= column.water) {
        column.water = NO_WATER;
    } else if (column.water != SEA_LEVEL && level > 0) {
        int32_t surface = MAX(floor_shift(column.water, level) * (1 << level), WORLD_MIN_Y);
        column.water = (int16_t)surface;
        column.height = (int16_t)MIN(column.height, surface - sample_offset(level));
    }
    return column;
}

// Dry ground below the sea's level has air above it, which open_material does not know.
static void widen_for_waters(const Tile *tile, int32_t *bottom, int32_t *top)
{
    for (int i = 0; i < tile->sampled_count; i++) {
        Column column = sink_lake(tile->columns[tile->sampled[i]], tile->pos.level);
        *bottom = MIN(*bottom, column_bottom(&column, tile->pos.level));
        if (column.water != SEA_LEVEL)
            *top = MAX(*top, MAX(column.water, SEA_LEVEL));
    }
}

void ground_bounds(const Tile *tile, int32_t *bottom, int32_t *top)
{
    int32_t lowest = INT32_MAX, highest = WORLD_MIN_Y;
    for (int i = 0; i < tile->sampled_count; i++) {
        const Column *column = &tile->columns[tile->sampled[i]];
        int32_t stone = column_bottom(column, tile->pos.level);
        lowest = MIN(lowest, stone);
        highest = MAX(highest, column->height);
    }
    *bottom = lowest;
    *top = highest;
    if (tile->has_own_waters)
        widen_for_waters(tile, bottom, top);
}

// Paints the cells of a column from `from` up to but without `to`, as far as they are in the chunk.
static inline void paint_span(Material *cells, int32_t from, int32_t to, Material material)
{
    from = MAX(from, 0);
    to = MIN(to, CHUNK_SIZE);
    if (from < to)
        memset(cells + from, material, (size_t)(to - from));
}

// `floor` is the chunk's lowest cell.
static void paint_voxels(const Column *column, int32_t floor, Material *cells)
{
    int32_t top = column->height - floor;
    Subsoil subsoil = subsoils[column->material];
    paint_span(cells, 0, top - subsoil.depth, MATERIAL_STONE);
    paint_span(cells, top - subsoil.depth, top - 1, subsoil.material);
    paint_span(cells, top - 1, top, column->material);
    for (int i = 0; i < CAVE_SYSTEMS; i++)
        paint_span(cells, column->caves[i].floor - floor, column->caves[i].ceiling - floor,
                   MATERIAL_AIR);
}

static void paint_cells(const Column *column, int level, int32_t floor, Material *cells,
                        uint8_t *shapes)
{
    int32_t steps = height_in_steps(column->height, level);
    int32_t highest = floor_shift(steps - 1, FILL_SHIFT), top = highest - floor;
    int32_t skin = highest + 1 - coarse_skin(column->material, level);
    skin = MAX(skin, floor_shift(WORLD_MIN_Y, level)) - floor;
    paint_span(cells, 0, skin, MATERIAL_STONE);
    paint_span(cells, skin, top + 1, column->material);
    bool flooded = highest < floor_shift(column->water, level);
    if (top >= 0 && top < CHUNK_SIZE)
        shapes[top] = cell_make(column->material, steps - highest * FILL_STEPS, flooded).shape;
}

void ground_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk)
{
    int32_t floor = chunk_y * CHUNK_SIZE;
    int level = tile->pos.level;
    chunk_fill(chunk, tile->has_own_waters ? MATERIAL_AIR : open_material(chunk_y));
    for (int listed = 0; listed < tile->sampled_count; listed++) {
        int i = tile->sampled[listed];
        int first = i * CHUNK_SIZE;
        const Column *column = &tile->columns[i];
        Column sunk;
        if (tile->has_own_waters) {
            sunk = sink_lake(*column, level);
            column = &sunk;
            if (sunk.water != NO_WATER)
                paint_span(&chunk->material[first], 0, floor_shift(sunk.water, level) - floor,
                           MATERIAL_WATER);
        }
        if (level == 0)
            paint_voxels(column, floor, &chunk->material[first]);
        else
            paint_cells(column, level, floor, &chunk->material[first], &chunk->shape[first]);
    }
}
