#include "client/near/scenery.h"

#include "common/random.h"

enum {
    PATCH_SHIFT = 3,    // plants of one kind gather in patches 8 m wide
    FLOWER_PATCHES = 5, // one patch in so many
    SEAWEED_DEPTH = -2, // metres: the highest voxel top that it grows on
    FLOWER_KINDS = PLANT_COUNT - PLANT_POPPY,
};

// Voxels in a thousand.
typedef struct {
    int grass, tall_grass, fern, shrub, dry_shrub;
    int flower; // within a patch of flowers
} Flora;

static Flora flora_of(Material ground)
{
    switch (ground) {
    case MATERIAL_GRASS:
        return (Flora){.grass = 300, .tall_grass = 60, .shrub = 6, .flower = 170};
    case MATERIAL_LUSH_GRASS:
        return (Flora){.grass = 240, .tall_grass = 110, .fern = 70, .shrub = 16, .flower = 90};
    case MATERIAL_DRY_GRASS:
        return (Flora){.grass = 200, .tall_grass = 150, .dry_shrub = 10, .flower = 15};
    case MATERIAL_COLD_GRASS:
        return (Flora){.grass = 220, .fern = 15, .shrub = 8, .flower = 100};
    case MATERIAL_FOREST_FLOOR:
        return (Flora){.grass = 130, .fern = 110, .shrub = 20, .flower = 25};
    case MATERIAL_MOSS:
        return (Flora){.grass = 90, .dry_shrub = 6, .flower = 40};
    case MATERIAL_MUD:
        return (Flora){.tall_grass = 90};
    case MATERIAL_SAND:
    case MATERIAL_RED_SAND:
        return (Flora){.dry_shrub = 4};
    default:
        return (Flora){.grass = material_info(ground)->pattern == PATTERN_TURF ? 200 : 0};
    }
}

static uint64_t hash_place(int32_t x, int32_t y, int32_t z)
{
    return random_mix(random_mix((uint64_t)(uint32_t)x << 32 | (uint32_t)z) + (uint32_t)y);
}

// PLANT_COUNT if none.
static Plant choose(Material ground, VoxelPos voxel, uint64_t luck)
{
    // Each voxel looks a little to one side for its patch, which frays the patches' edges.
    uint64_t patch = hash_place(floor_shift(voxel.x + (int32_t)(luck >> 32 & 7), PATCH_SHIFT), 0,
                                floor_shift(voxel.z + (int32_t)(luck >> 35 & 7), PATCH_SHIFT));
    Flora flora = flora_of(ground);
    const struct {
        int share;
        Plant plant;
    } choices[] = {
        {patch % FLOWER_PATCHES == 0 ? flora.flower : 0, PLANT_POPPY + (patch >> 8) % FLOWER_KINDS},
        {flora.grass, PLANT_GRASS},
        {patch >> 16 & 1 ? 2 * flora.tall_grass : 0, PLANT_TALL_GRASS},
        {flora.fern, PLANT_FERN},
        {flora.shrub, PLANT_SHRUB},
        {flora.dry_shrub, PLANT_DRY_SHRUB},
    };
    int roll = (int)((uint32_t)luck % 1000);
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        roll -= choices[i].share;
        if (roll < 0)
            return choices[i].plant;
    }
    return PLANT_COUNT;
}

static Plant choose_under_water(Material ground, VoxelPos voxel, uint64_t luck)
{
    Pattern pattern = material_info(ground)->pattern;
    bool soft = pattern == PATTERN_GRAINS || pattern == PATTERN_SOIL || ground == MATERIAL_GRAVEL;
    return soft && voxel.y < SEAWEED_DEPTH && luck % 14 == 0 ? PLANT_SEAWEED : PLANT_COUNT;
}

bool scenery_on(ChunkPos pos, FrontierVoxel voxel, Quad *record)
{
    if (!(voxel.open >> FACE_UP & 1) || voxel.under_glass)
        return false;
    VoxelPos place = chunk_voxel_at(pos, voxel.index);
    uint64_t luck = hash_place(place.x, place.y, place.z);
    bool wet = voxel.wet >> FACE_UP & 1;
    Plant plant =
        wet ? choose_under_water(voxel.material, place, luck) : choose(voxel.material, place, luck);
    if (plant == PLANT_COUNT)
        return false;
    *record = quad_of_box(quad_span_of_cell(voxel.index), (QuadSpan){1, FILL_STEPS, 1}, FACE_UP,
                          voxel.material, wet ? QUAD_WET : 0);
    record->slopes[0] = (uint16_t)plant;
    record->slopes[1] = (uint16_t)(luck >> 48);
    return true;
}
