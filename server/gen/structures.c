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
    LAYER_SIZE = 1 << LAYER_SHIFT,
    MAX_CLEARING = 130, // metres from the middle of the widest structure
    // Metres from a tile, along x and w, to the farthest knot of a tree that reaches into it.
    KNOT_MARGIN = TREE_MAX_REACH + MAX_KNOT_GAP,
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
    land_slice_columns(land, (Slice){false, structure->w}, COUNT_OF(ring), x, z, columns);
    int32_t lowest = LAND_HIGHEST, highest = LAND_LOWEST;
    for (size_t i = 0; i < COUNT_OF(ring); i++) {
        lowest = MIN(lowest, columns[i].height);
        highest = MAX(highest, columns[i].height);
    }
    structure->middle.y = highest;
    return lowest >= LOWEST_SITE && highest - lowest <= blueprint->max_tilt &&
           highest + blueprint->height < WORLD_END_Y;
}

// Metres from the middle of the blueprint, which take in its corners.
static int32_t radius_of(const Structure *structure)
{
    return blueprints[structure->kind].reach * 3 / 2;
}

static bool within(int64_t east, int64_t south, int64_t radius)
{
    return (double)east * (double)east + (double)south * (double)south <= (double)(radius * radius);
}

// True if the structure would touch a zone anywhere on a run of that length.
static bool is_kept_out(const GeneratorDesc *desc, const Structure *structure, int32_t run)
{
    for (int i = 0; i < desc->zone_count; i++) {
        const KeepOutZone *zone = &desc->zones[i];
        int64_t east = llabs((int64_t)zone->x - structure->middle.x);
        if (within(MAX(east - run, 0), (int64_t)zone->z - structure->middle.z,
                   (int64_t)radius_of(structure) + zone->radius))
            return true;
    }
    return false;
}

// Shortens the run where it must. False if the structure is left out.
static bool lay_run(const GeneratorDesc *desc, int32_t layer, Random *random, Structure *structure)
{
    structure->run = is_kept_out(desc, structure, STRUCTURE_RUN) ? 0 : STRUCTURE_RUN;
    if (is_kept_out(desc, structure, 0))
        return false;
    if (layer == 0)
        return true;
    // Not even its clearing may touch w = 0.
    structure->run = MIN(structure->run, abs(structure->w) - radius_of(structure) - CLEARING - 1);
    // It is thicker than a layer, so only some are built, and a slice meets as many as w = 0 does.
    int32_t thickness = 2 * (STRUCTURE_RUN + blueprints[structure->kind].footing);
    return structure->run >= 0 && random_between(random, 1, thickness) <= LAYER_SIZE;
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
                         int32_t parish_z, int32_t layer, Structure *structure)
{
    Random random = {lot_along_w(land_lot(land, LOT_STRUCTURE, parish_x, parish_z), layer)};
    if (random_between(&random, 0, 99) >= SETTLED_PERCENT)
        return false;
    structure->w = layer * LAYER_SIZE;
    if (layer != 0)
        structure->w += random_between(&random, -LAYER_SIZE / 2, LAYER_SIZE / 2 - 1);
    // Parishes lie along the diagonal too, or some turned slices would meet only their margins.
    int32_t west = parish_x * PARISH_SIZE + layer * LAYER_SIZE;
    int32_t x[SITE_COUNT], z[SITE_COUNT];
    for (int i = 0; i < SITE_COUNT; i++) {
        x[i] = west + random_between(&random, PARISH_MARGIN, PARISH_SIZE - PARISH_MARGIN);
        z[i] = parish_z * PARISH_SIZE +
               random_between(&random, PARISH_MARGIN, PARISH_SIZE - PARISH_MARGIN);
    }
    Column sites[SITE_COUNT];
    land_slice_columns(land, (Slice){false, structure->w}, SITE_COUNT, x, z, sites);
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
            return lay_run(desc, layer, &random, structure);
        sites[best].height = LAND_LOWEST;
    }
    return false;
}

// True if the structure or its clearing may touch a box.
static bool is_near(const Structure *structure, Voxel4 min, Voxel4 max)
{
    int32_t radius = radius_of(structure) + CLEARING, length = radius + structure->run;
    VoxelPos middle = structure->middle;
    return middle.x + length >= min.x && middle.x - length <= max.x && middle.z + radius >= min.z &&
           middle.z - radius <= max.z && structure->w + length >= min.w &&
           structure->w - length <= max.w;
}

void structures_near_tile(const Land *land, const GeneratorDesc *desc, Slice slice, ChunkPos tile,
                          StructureList *structures)
{
    structures->count = 0;
    if (tile.level > LAST_STRUCTURE_LEVEL)
        return;
    VoxelBox box = chunk_box(tile);
    int32_t parish_z = floor_shift(box.min.z, PARISH_SHIFT);
    Voxel4 min = voxel4_of(slice, box.min), max = voxel4_of(slice, box.max);
    min = (Voxel4){min.x - KNOT_MARGIN, 0, min.z - TREE_MAX_REACH, min.w - KNOT_MARGIN};
    max = (Voxel4){max.x + KNOT_MARGIN, 0, max.z + TREE_MAX_REACH, max.w + KNOT_MARGIN};
    // Home has only layer 0, where a tile's own parish holds all that matters to it.
    int32_t length = MAX_CLEARING + STRUCTURE_RUN;
    int32_t first = floor_shift(min.w - length + LAYER_SIZE / 2, LAYER_SHIFT);
    int32_t last = floor_shift(max.w + length + LAYER_SIZE / 2, LAYER_SHIFT);
    int32_t overhang = length - PARISH_MARGIN + 1;
    if (slice_is_home(slice)) {
        first = last = 0;
        overhang = -KNOT_MARGIN;
    }
    for (int32_t layer = first; layer <= last; layer++) {
        int32_t west = floor_shift(min.x - overhang - layer * LAYER_SIZE, PARISH_SHIFT);
        int32_t east = floor_shift(max.x + overhang - layer * LAYER_SIZE, PARISH_SHIFT);
        for (int32_t parish_x = west; parish_x <= east; parish_x++) {
            Structure structure;
            if (structure_of_parish(land, desc, parish_x, parish_z, layer, &structure) &&
                is_near(&structure, min, max))
                structures->items[structures->count++] = structure;
        }
    }
}

// The x of the blueprint that a column shows.
static int32_t blueprint_x(const Structure *structure, Voxel4 place)
{
    int32_t x = place.x - structure->middle.x, w = place.w - structure->w;
    int32_t distance = MAX(abs(x - w), abs(x + w) - 2 * structure->run);
    return x < w ? -distance : distance;
}

bool structures_clear(const StructureList *structures, Voxel4 place)
{
    for (int i = 0; i < structures->count; i++) {
        const Structure *structure = &structures->items[i];
        if (within(blueprint_x(structure, place), place.z - structure->middle.z,
                   radius_of(structure) + CLEARING))
            return true;
    }
    return false;
}

// Metres along the hidden axis from the structure's middle to a slice.
static int32_t offset_of(const Structure *structure, Slice slice)
{
    return slice.hidden - (slice.turned ? structure->middle.x : structure->w);
}

static VoxelPos middle_in(const Structure *structure, Slice slice)
{
    VoxelPos middle = structure->middle;
    int32_t offset = offset_of(structure, slice);
    middle.x =
        (slice.turned ? structure->w : middle.x) + CLAMP(offset, -structure->run, structure->run);
    return middle;
}

VoxelBox structure_box(const Structure *structure, Slice slice)
{
    const Blueprint *blueprint = &blueprints[structure->kind];
    VoxelPos middle = middle_in(structure, slice);
    int32_t reach = blueprint->reach;
    return (VoxelBox){{middle.x - reach, middle.y, middle.z - reach},
                      {middle.x + reach, middle.y + blueprint->height - 1, middle.z + reach}};
}

static int32_t top_of(const Structure *structure)
{
    return structure->middle.y + blueprints[structure->kind].height;
}

static bool shows_in(const Structure *structure, const Tile *tile)
{
    const Blueprint *blueprint = &blueprints[structure->kind];
    VoxelBox box = structure_box(structure, tile->slice);
    box.min.y = box.max.y = tile->area.min.y;
    return tile->pos.level <= blueprint->last_level && box_intersect(box, tile->area, NULL) &&
           abs(offset_of(structure, tile->slice)) <= structure->run + blueprint->reach;
}

int32_t structures_top(const Tile *tile)
{
    int32_t top = WORLD_MIN_Y;
    for (int i = 0; i < tile->structures.count; i++)
        if (shows_in(&tile->structures.items[i], tile))
            top = MAX(top, top_of(&tile->structures.items[i]));
    return top;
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
    int32_t top = MIN(top_of(stack->structure) - 1 - stack->floor, CHUNK_SIZE - 1);
    for (int y = MAX(stack->ground - stack->floor, 0); y <= top; y++) {
        Material material = stack_material(stack, stack->floor + y);
        if (material != MATERIAL_AIR)
            chunk->material[stack->first + y] = material;
    }
}

// A cell takes the highest material in it, and is filled up to there if it is the stack's last.
static void paint_cells(const Stack *stack, int level, Chunk *chunk)
{
    int32_t top = top_of(stack->structure);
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
static int32_t look_at(int32_t sample, int32_t middle, int level)
{
    return floor_shift(sample, level) == floor_shift(middle, level) ? middle : sample;
}

static void paint_structure(const Tile *tile, const Structure *structure, int32_t chunk_y,
                            Chunk *chunk)
{
    int level = tile->pos.level;
    int32_t reach = blueprints[structure->kind].reach;
    VoxelPos middle = middle_in(structure, tile->slice);
    for (int listed = 0; listed < tile->sampled_count; listed++) {
        int i = tile->sampled[listed];
        VoxelPos sample = column_sample(tile->pos, i);
        sample =
            (VoxelPos){look_at(sample.x, middle.x, level), 0, look_at(sample.z, middle.z, level)};
        Stack stack = {structure,
                       blueprint_x(structure, voxel4_of(tile->slice, sample)),
                       sample.z - middle.z,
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

void structures_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk)
{
    for (int i = 0; i < tile->structures.count; i++)
        if (shows_in(&tile->structures.items[i], tile))
            paint_structure(tile, &tile->structures.items[i], chunk_y, chunk);
}
