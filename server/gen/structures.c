#include "server/gen/structures.h"

#include "server/gen/ground.h"

#include <stdlib.h>

enum {
    PARISH_SIZE = 1 << PARISH_SHIFT,
    PARISH_MARGIN = 160, // metres, which holds the widest structure and its clearing
    LAST_STRUCTURE_LEVEL = PARISH_SHIFT - CHUNK_SHIFT, // up to here a tile is in one parish
    SETTLED_PERCENT = 30,
    SITE_COUNT = 16,
    SITE_ATTEMPTS = 4,
    CLEARING = TREE_MAX_REACH + 2, // metres beyond a structure's corners
    LOWEST_SITE = 3,               // metres above the sea
    RING_UNIT = 100,
};

// Where the footing is probed, in hundredths of its radius.
static const int8_t ring[][2] = {
    {100, 0},   {87, 50},  {50, 87},  {0, 100},  {-50, 87}, {-87, 50}, {-100, 0},  {-87, -50},
    {-50, -87}, {0, -100}, {50, -87}, {87, -50}, {40, 0},   {-20, 35}, {-20, -35}, {0, 0},
};

static StructureKind choose_kind(Biome biome, bool coastal, Random *random)
{
    int roll = random_between(random, 0, 99);
    if (coastal && roll < 60)
        return STRUCTURE_LIGHTHOUSE;
    if (biome == BIOME_DESERT || biome == BIOME_BADLANDS)
        return roll < 60 ? STRUCTURE_PYRAMID : STRUCTURE_STONE_CIRCLE;
    if (biome == BIOME_JUNGLE)
        return STRUCTURE_TEMPLE;
    return roll < 36 ? STRUCTURE_TOWER : roll < 68 ? STRUCTURE_RUIN : STRUCTURE_STONE_CIRCLE;
}

// Sets the floor on the highest ground under the structure. False if that ground is unfit.
static bool lay_floor(const Land *land, Structure *structure)
{
    const Blueprint *blueprint = &blueprints[structure->kind];
    int32_t x[COUNT_OF(ring)], z[COUNT_OF(ring)];
    Column columns[COUNT_OF(ring)];
    for (size_t i = 0; i < COUNT_OF(ring); i++) {
        x[i] = structure->middle.x + ring[i][0] * blueprint->footing / RING_UNIT;
        z[i] = structure->middle.z + ring[i][1] * blueprint->footing / RING_UNIT;
    }
    land_columns(land, COUNT_OF(ring), x, z, columns);
    int32_t lowest = LAND_HIGHEST, highest = LAND_LOWEST;
    for (size_t i = 0; i < COUNT_OF(ring); i++) {
        lowest = MIN(lowest, columns[i].height);
        highest = MAX(highest, columns[i].height);
    }
    structure->middle.y = highest;
    return lowest >= LOWEST_SITE && highest - lowest <= blueprint->max_tilt &&
           highest + blueprint->height < WORLD_END_Y;
}

static bool within(const Structure *structure, int32_t x, int32_t z, int64_t margin)
{
    int64_t east = (int64_t)x - structure->middle.x, south = (int64_t)z - structure->middle.z;
    int64_t radius = blueprints[structure->kind].reach * 3 / 2 + margin; // takes in the corners
    return (double)east * (double)east + (double)south * (double)south <= (double)(radius * radius);
}

static bool is_kept_out(const GeneratorDesc *desc, const Structure *structure)
{
    for (int i = 0; i < desc->zone_count; i++)
        if (within(structure, desc->zones[i].x, desc->zones[i].z, desc->zones[i].radius))
            return true;
    return false;
}

static int highest_site(const Column sites[SITE_COUNT])
{
    int best = 0;
    for (int i = 1; i < SITE_COUNT; i++)
        best = sites[i].height > sites[best].height ? i : best;
    return best;
}

// Landmarks are to be seen, so the highest sites are tried first.
bool structure_of_parish(const Land *land, const GeneratorDesc *desc, int32_t parish_x,
                         int32_t parish_z, Structure *structure)
{
    Random random = {land_lot(land, LOT_STRUCTURE, parish_x, parish_z)};
    if (random_between(&random, 0, 99) >= SETTLED_PERCENT)
        return false;
    int32_t x[SITE_COUNT], z[SITE_COUNT];
    for (int i = 0; i < SITE_COUNT; i++) {
        x[i] = parish_x * PARISH_SIZE +
               random_between(&random, PARISH_MARGIN, PARISH_SIZE - PARISH_MARGIN);
        z[i] = parish_z * PARISH_SIZE +
               random_between(&random, PARISH_MARGIN, PARISH_SIZE - PARISH_MARGIN);
    }
    Column sites[SITE_COUNT];
    land_columns(land, SITE_COUNT, x, z, sites);
    int at_sea = 0;
    for (int i = 0; i < SITE_COUNT; i++)
        at_sea += sites[i].biome == BIOME_SEA;
    for (int attempt = 0; attempt < SITE_ATTEMPTS; attempt++) {
        int best = highest_site(sites);
        if (sites[best].biome == BIOME_SEA || sites[best].biome == BIOME_ICE)
            return false;
        structure->kind = choose_kind(sites[best].biome, at_sea >= SITE_COUNT / 3, &random);
        structure->middle = (VoxelPos){x[best], 0, z[best]};
        structure->style = (uint32_t)random_next(&random);
        if (lay_floor(land, structure))
            return !is_kept_out(desc, structure);
        sites[best].height = LAND_LOWEST;
    }
    return false;
}

bool structure_near_tile(const Land *land, const GeneratorDesc *desc, ChunkPos tile,
                         Structure *structure)
{
    if (tile.level > LAST_STRUCTURE_LEVEL)
        return false;
    VoxelPos origin = chunk_origin(tile);
    CellPos parish = cell_of_voxel(origin, PARISH_SHIFT);
    int32_t width = chunk_width(tile.level);
    return structure_of_parish(land, desc, parish.x, parish.z, structure) &&
           within(structure, origin.x + width / 2, origin.z + width / 2,
                  width + CLEARING + 2 * TREE_MAX_REACH);
}

VoxelBox structure_box(const Structure *structure)
{
    const Blueprint *blueprint = &blueprints[structure->kind];
    VoxelPos middle = structure->middle;
    int32_t reach = blueprint->reach;
    return (VoxelBox){{middle.x - reach, middle.y, middle.z - reach},
                      {middle.x + reach, middle.y + blueprint->height - 1, middle.z + reach}};
}

bool structure_clears(const Structure *structure, int32_t x, int32_t z)
{
    return within(structure, x, z, CLEARING);
}

// One column of the chunk, and the column of the blueprint that it shows.
typedef struct {
    const Structure *structure;
    int32_t x, z;   // from the structure's middle
    int32_t ground; // metres
    int32_t floor;  // the chunk's lowest cell
    int first;      // the index of the column's lowest cell
} Stack;

static Material stack_material(const Stack *stack, int32_t y)
{
    const Structure *structure = stack->structure;
    VoxelPos voxel = {stack->x, y - structure->middle.y, stack->z};
    return blueprints[structure->kind].material_at(voxel, structure->style);
}

static void paint_voxels(const Stack *stack, Chunk *chunk)
{
    int32_t top = MIN(structure_box(stack->structure).max.y - stack->floor, CHUNK_SIZE - 1);
    for (int y = MAX(stack->ground - stack->floor, 0); y <= top; y++) {
        Material material = stack_material(stack, stack->floor + y);
        if (material != MATERIAL_AIR)
            chunk->material[stack->first + y] = material;
    }
}

// A cell takes the highest material in it, and is filled up to there if it is the stack's last.
static void paint_cells(const Stack *stack, int level, Chunk *chunk)
{
    int32_t top = structure_box(stack->structure).max.y + 1;
    while (top > stack->ground && stack_material(stack, top - 1) == MATERIAL_AIR)
        top--;
    for (int y = 0; y < CHUNK_SIZE; y++) {
        int32_t bottom = (stack->floor + y) * (1 << level);
        Material material = MATERIAL_AIR;
        for (int32_t at = MIN(bottom + (1 << level), top) - 1;
             at >= MAX(bottom, stack->ground) && material == MATERIAL_AIR; at--)
            material = stack_material(stack, at);
        int fill = MIN(height_in_steps(top - bottom, level), FILL_STEPS);
        if (material != MATERIAL_AIR && fill > 0)
            chunk_set_cell(chunk, stack->first + y, cell_make(material, fill, false));
    }
}

// The cell that holds the structure's middle looks there, so that no level misses a thin tower.
static int32_t blueprint_offset(int cell, int32_t middle, int level)
{
    return cell == floor_shift(middle, level) ? 0 : (cell << level) + sample_offset(level) - middle;
}

void structure_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk)
{
    const Structure *structure = &tile->structure;
    int level = tile->pos.level;
    if (!tile->has_structure || level > blueprints[structure->kind].last_level)
        return;
    int32_t reach = blueprints[structure->kind].reach;
    VoxelPos origin = chunk_origin(tile->pos);
    for (int listed = 0; listed < tile->sampled_count; listed++) {
        int i = tile->sampled[listed];
        Stack stack = {structure,
                       blueprint_offset(i % CHUNK_SIZE, structure->middle.x - origin.x, level),
                       blueprint_offset(i / CHUNK_SIZE, structure->middle.z - origin.z, level),
                       tile->columns[i].height,
                       chunk_y * CHUNK_SIZE,
                       i * CHUNK_SIZE};
        if (abs(stack.x) > reach || abs(stack.z) > reach || stack.ground < SEA_LEVEL)
            continue;
        if (level == 0)
            paint_voxels(&stack, chunk);
        else
            paint_cells(&stack, level, chunk);
    }
}
