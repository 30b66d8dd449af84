#include "client/light/flood.h"

#include <math.h>
#include <string.h>

enum {
    // The box, its surroundings and a shell of rock, rounded up so that loops become vectors.
    EDGE = 112,
    STEP_Y = 1,
    STEP_X = EDGE,
    STEP_Z = EDGE * EDGE,
    VOLUME = EDGE * EDGE * EDGE,

    BLOCKED = UINT8_MAX, // above any level, so that nothing ever spreads there
    SKY = 3,             // the channel after red, green and blue
    HAND_LAMP_LEVEL = 95,
};

_Static_assert(EDGE >= FLOOD_MAX_EDGE + 2 * (LIGHT_REACH + 1), "the surroundings fit");

typedef ARRAY(int32_t) Indices;

struct Flood {
    VoxelPos origin, size; // of the region, shell included
    Material voxels[VOLUME];
    uint8_t levels[VOLUME];
    uint8_t roofs[EDGE][EDGE], canopies[EDGE][EDGE]; // by z and x, in voxels above the origin
    uint8_t tolls[SKY + 1][MATERIAL_ID_COUNT];       // for a step into a material
    uint8_t lamp_levels[SKY][MATERIAL_ID_COUNT];
    Indices lamps, hand_lamps;
    Indices waiting[LIGHT_FULL + 1]; // to spread, by their level
};

int light_level_of(Material material, int channel)
{
    const MaterialInfo *info = material_info(material);
    double displayed = (double)(info->light >> (16 - 8 * channel) & 0xFF) / UINT8_MAX;
    double power = material_is_lamp(material) ? info->power / 100.0 : 1;
    return (int)lround(LIGHT_FULL * cbrt(displayed * displayed * power));
}

Flood *flood_create(void)
{
    Flood *flood = NEW(Flood);
    for (int id = 0; id < MATERIAL_ID_COUNT; id++) {
        Material material = (Material)id;
        for (int channel = 0; channel <= SKY; channel++) {
            if (material_is_leaves(material))
                flood->tolls[channel][id] = LIGHT_LEAF_TOLL;
            else if (channel < SKY && material_is_glass(material))
                flood->tolls[channel][id] =
                    (uint8_t)(LIGHT_FULL - light_level_of(material, channel));
            else if (channel < SKY && material_is_lamp(material))
                flood->lamp_levels[channel][id] = (uint8_t)light_level_of(material, channel);
        }
    }
    return flood;
}

void flood_destroy(Flood *flood)
{
    if (!flood)
        return;
    for (int level = 0; level <= LIGHT_FULL; level++)
        ARRAY_FREE(&flood->waiting[level]);
    ARRAY_FREE(&flood->lamps);
    ARRAY_FREE(&flood->hand_lamps);
    free(flood);
}

static int index_of(const Flood *flood, VoxelPos voxel)
{
    return (voxel.z - flood->origin.z) * STEP_Z + (voxel.x - flood->origin.x) * STEP_X + voxel.y -
           flood->origin.y;
}

// `part` is within one level-0 chunk.
static void copy_part(Flood *flood, const Chunk *chunk, const TopsTile *tile, VoxelBox part)
{
    int height = box_size(part).y;
    for (VoxelPos at = part.min; at.z <= part.max.z; at.z++) {
        for (at.x = part.min.x; at.x <= part.max.x; at.x++) {
            int cell = cell_index_of_voxel(at, 0);
            ColumnTops tops = tile->columns[cell / CHUNK_SIZE];
            int x = at.x - flood->origin.x, z = at.z - flood->origin.z;
            flood->roofs[z][x] = (uint8_t)CLAMP(tops.roof - flood->origin.y, 0, EDGE);
            flood->canopies[z][x] = (uint8_t)CLAMP(tops.canopy - flood->origin.y, 0, EDGE);
            Material *column = &flood->voxels[index_of(flood, at)];
            if (chunk) {
                memcpy(column, &chunk->material[cell], (size_t)height);
            } else {
                int rock = CLAMP(tops.roof - at.y, 0, height);
                memset(column + rock, MATERIAL_AIR, (size_t)(height - rock));
            }
        }
    }
}

static void gather_land(Flood *flood, const FloodInput *input, VoxelBox region)
{
    flood->origin = box_grown(region, 1).min;
    flood->size = box_size(box_grown(region, 1));
    memset(flood->canopies, 0, sizeof flood->canopies);
    for (ptrdiff_t z = 0; z < flood->size.z; z++)
        memset(&flood->voxels[z * STEP_Z], MATERIAL_STONE, (size_t)flood->size.x * STEP_X);
    ChunkPos low = chunk_of_voxel(region.min, 0), high = chunk_of_voxel(region.max, 0);
    for (ChunkPos pos = low; pos.z <= high.z; pos.z++) {
        for (pos.x = low.x; pos.x <= high.x; pos.x++) {
            const TopsTile *tile = input->tops(input->context, pos.x, pos.z);
            for (pos.y = low.y; pos.y <= high.y; pos.y++) {
                VoxelBox part;
                box_intersect(region, chunk_box(pos), &part);
                copy_part(flood, held_land_read(input->land, pos), tile, part);
            }
        }
    }
}

static bool has_lamp(const Material *column)
{
    uint8_t any = 0;
    for (int y = 0; y < EDGE; y++)
        any |= material_is_lamp(column[y]);
    return any;
}

static void gather_lamps(Flood *flood, const FloodInput *input, VoxelBox region)
{
    flood->lamps.count = flood->hand_lamps.count = 0;
    for (int z = 0; z < flood->size.z; z++) {
        for (int x = 0; x < flood->size.x; x++) {
            int column = z * STEP_Z + x * STEP_X;
            if (!has_lamp(&flood->voxels[column]))
                continue;
            for (int index = column; index < column + flood->size.y; index++)
                if (material_is_lamp(flood->voxels[index]))
                    ARRAY_PUSH(&flood->lamps, index);
        }
    }
    for (size_t i = 0; i < input->hand_lamp_count; i++)
        if (box_contains(region, input->hand_lamps[i]))
            ARRAY_PUSH(&flood->hand_lamps, index_of(flood, input->hand_lamps[i]));
}

static void enqueue(Flood *flood, int index, int level)
{
    Indices *waiting = &flood->waiting[level];
    if (waiting->count == waiting->capacity)
        ARRAY_RESERVE(waiting, waiting->count + 1);
    waiting->items[waiting->count++] = index;
}

// `level` is what arrives, before the voxel's toll.
static void arrive(Flood *flood, const uint8_t *tolls, int index, int level)
{
    level -= tolls[flood->voxels[index]];
    if (level > flood->levels[index]) {
        flood->levels[index] = (uint8_t)level;
        enqueue(flood, index, level);
    }
}

static bool is_clear(const Flood *flood, const uint8_t *tolls, int index)
{
    return flood->levels[index] != BLOCKED && tolls[flood->voxels[index]] == 0;
}

static void spread_from(Flood *flood, const uint8_t *tolls, int index, int level)
{
    static const int steps[FACE_COUNT] = {-STEP_X, STEP_X, -STEP_Y, STEP_Y, -STEP_Z, STEP_Z};
    const uint8_t *levels = &flood->levels[index];
#pragma GCC unroll 6
    for (int a = 0; a < FACE_COUNT; a++) {
        if (levels[steps[a]] < level - LIGHT_STEP)
            arrive(flood, tolls, index + steps[a], level - LIGHT_STEP);
#pragma GCC unroll 4
        for (int b = (a | 1) + 1; b < FACE_COUNT; b++)
            if (levels[steps[a] + steps[b]] < level - LIGHT_DIAGONAL &&
                (is_clear(flood, tolls, index + steps[a]) ||
                 is_clear(flood, tolls, index + steps[b])))
                arrive(flood, tolls, index + steps[a] + steps[b], level - LIGHT_DIAGONAL);
    }
}

// The brightest go first, so each voxel spreads once, with its final level.
static void spread(Flood *flood, int channel)
{
    for (int level = LIGHT_FULL; level >= 0; level--) {
        Indices *waiting = &flood->waiting[level];
        for (size_t i = 0; level > LIGHT_STEP && i < waiting->count; i++) {
            int index = waiting->items[i];
            if (flood->levels[index] == level || flood->levels[index] == BLOCKED)
                spread_from(flood, flood->tolls[channel], index, level);
        }
        waiting->count = 0;
    }
}

// Without a branch, so that it becomes vector code.
static void reset_column(uint8_t *restrict levels, const Material *restrict voxels, uint8_t roof,
                         uint8_t canopy)
{
    for (uint8_t y = 0; y < (uint8_t)EDGE; y++) {
        uint8_t open = y >= canopy ? LIGHT_FULL : 0, shaded = y >= roof ? LIGHT_SHADE : 0;
        levels[y] = MAX(open, shaded) | (material_stops_light(voxels[y]) ? BLOCKED : 0);
    }
}

static void reset_levels(Flood *flood, int channel)
{
    for (int z = 0; z < flood->size.z; z++) {
        for (int x = 0; x < flood->size.x; x++) {
            int column = z * STEP_Z + x * STEP_X;
            reset_column(&flood->levels[column], &flood->voxels[column],
                         channel == SKY ? flood->roofs[z][x] : EDGE,
                         channel == SKY ? flood->canopies[z][x] : EDGE);
        }
    }
}

// Only the voxels that may have a dimmer one beside them need to spread.
static void flood_sky(Flood *flood)
{
    reset_levels(flood, SKY);
    for (int z = 1; z < flood->size.z - 1; z++) {
        for (int x = 1; x < flood->size.x - 1; x++) {
            int top = 0;
            for (int i = 0; i < 9; i++)
                top = MAX(top, flood->canopies[z + i / 3 - 1][x + i % 3 - 1]);
            for (int y = flood->roofs[z][x]; y <= MIN(top, flood->size.y - 1); y++) {
                int index = z * STEP_Z + x * STEP_X + y;
                if (flood->levels[index] != BLOCKED)
                    enqueue(flood, index, flood->levels[index]);
            }
        }
    }
    spread(flood, SKY);
}

static void flood_lamps(Flood *flood, int channel)
{
    reset_levels(flood, channel);
    ARRAY_EACH (index, &flood->lamps)
        enqueue(flood, *index, flood->lamp_levels[channel][flood->voxels[*index]]);
    int hand_level = flood->lamp_levels[channel][MATERIAL_LAMP] * HAND_LAMP_LEVEL / LIGHT_FULL;
    ARRAY_EACH (index, &flood->hand_lamps)
        arrive(flood, flood->tolls[channel], *index, hand_level);
    spread(flood, channel);
}

static void copy_out(const Flood *flood, LightPatch *patch, int channel)
{
    int height = box_size(patch->box).y;
    size_t out = 0;
    for (VoxelPos at = patch->box.min; at.z <= patch->box.max.z; at.z++) {
        for (at.x = patch->box.min.x; at.x <= patch->box.max.x; at.x++, out += (size_t)height) {
            const uint8_t *levels = &flood->levels[index_of(flood, at)];
            const Material *voxels = &flood->voxels[index_of(flood, at)];
            for (int y = 0; channel == SKY && y < height; y++) // BLOCKED wraps round to zero
                patch->sky[out + y] =
                    (uint8_t)((levels[y] + 1) |
                              (material_is_leaves(voxels[y]) ? SKY_TEXEL_LEAVES : 0));
            for (int y = 0; channel < SKY && y < height; y++)
                patch->lamps[out + y][channel] = levels[y] == BLOCKED ? 0 : levels[y];
        }
    }
}

LightPatch flood_light(Flood *flood, const FloodInput *input, VoxelBox box)
{
    VoxelBox region = box_grown(box, LIGHT_REACH);
    VoxelPos size = box_size(box);
    size_t volume = (size_t)size.x * size.y * size.z;
    LightPatch patch = {.box = box, .sky = NEW_ARRAY(uint8_t, volume)};
    gather_land(flood, input, region);
    gather_lamps(flood, input, region);
    flood_sky(flood);
    copy_out(flood, &patch, SKY);
    if (flood->lamps.count + flood->hand_lamps.count > 0)
        patch.lamps = memory_zeroed(volume, sizeof *patch.lamps);
    for (int channel = 0; patch.lamps && channel < SKY; channel++) {
        flood_lamps(flood, channel);
        copy_out(flood, &patch, channel);
    }
    return patch;
}

void light_patch_free(LightPatch *patch)
{
    free(patch->sky);
    free(patch->lamps);
    *patch = (LightPatch){0};
}
