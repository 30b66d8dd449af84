#include "client/light/light_field.h"
#include "common/random.h"
#include "tests/support/test.h"

#include <string.h>

// The world is a cube of 2 x 2 x 2 chunks round the origin, with open air all about it.
enum {
    HALF = CHUNK_SIZE,
    EDGE = 2 * HALF,
    SKY = 3,
};

typedef uint8_t Levels[EDGE][EDGE][EDGE]; // by z, x and y

static Material world[EDGE][EDGE][EDGE];
static Levels copy[4]; // kept up by the patches alone
static LightField *field;
static LightFocus focus;
static LightUpdate update;
static Codec *codec;
static Chunk chunk;

#define AT(array, voxel) (array)[(voxel).z + HALF][(voxel).x + HALF][(voxel).y + HALF]
#define EACH_VOXEL(box)                                        \
    for (VoxelPos at = (box).min; at.z <= (box).max.z; at.z++) \
        for (at.x = (box).min.x; at.x <= (box).max.x; at.x++)  \
            for (at.y = (box).min.y; at.y <= (box).max.y; at.y++)

static const VoxelBox all = {{-HALF, -HALF, -HALF}, {HALF - 1, HALF - 1, HALF - 1}};

static void put(ChunkPos pos, VoxelBox changed)
{
    Blob *payload = codec_encode(codec, &chunk);
    light_field_put(field, pos, payload, changed);
    blob_release(payload);
}

static void fill(VoxelBox box, Material material)
{
    EACH_VOXEL(box)
    AT(world, at) = material;
    for (int octant = 0; octant < 8; octant++) {
        ChunkPos pos = {-(octant & 1), -(octant >> 1 & 1), -(octant >> 2), 0};
        VoxelBox changed, whole = chunk_box(pos);
        if (!box_intersect(box, whole, &changed))
            continue;
        chunk_fill(&chunk, MATERIAL_AIR);
        EACH_VOXEL(whole)
        chunk.material[cell_index_of_voxel(at, 0)] = AT(world, at);
        put(pos, changed);
    }
}

static void set(int x, int y, int z, Material material)
{
    fill((VoxelBox){{x, y, z}, {x, y, z}}, material);
}

static void apply_update(size_t most_patches)
{
    light_field_update(field, &focus, most_patches, &update);
    ARRAY_EACH (patch, &update.patches) {
        size_t i = 0;
        EACH_VOXEL(patch->box)
        {
            // What falls outside wraps round, as it does in the texture.
            VoxelPos place = {((at.x + HALF) & (EDGE - 1)) - HALF,
                              ((at.y + HALF) & (EDGE - 1)) - HALF,
                              ((at.z + HALF) & (EDGE - 1)) - HALF};
            AT(copy[SKY], place) = patch->sky[i] & ~SKY_TEXEL_LEAVES;
            for (int channel = 0; channel < SKY; channel++)
                AT(copy[channel], place) = patch->lamps ? patch->lamps[i][channel] : 0;
            i++;
        }
    }
}

static void settle(void)
{
    do
        apply_update(2);
    while (!update.complete);
}

static int sky_at(int x, int y, int z)
{
    return AT(copy[SKY], ((VoxelPos){x, y, z})) - 1;
}

static int red_at(int x, int y, int z)
{
    return AT(copy[0], ((VoxelPos){x, y, z}));
}

// Rock with open air above y = 0, and a wall all round so that nothing outside matters.
static void begin(void)
{
    field = light_field_create();
    codec = codec_create();
    focus = (LightFocus){.chunks = 2};
    fill(all, MATERIAL_STONE);
    fill((VoxelBox){{1 - HALF, 0, 1 - HALF}, {HALF - 2, HALF - 1, HALF - 2}}, MATERIAL_AIR);
}

static void end(void)
{
    light_update_free(&update);
    light_field_destroy(field);
    codec_destroy(codec);
}

// The brute force: the rules of flood.h, applied to every voxel again and again until none changes.
// It shares nothing with the flood but its constants.

static Levels truth, tolls;
static bool blocked[EDGE][EDGE][EDGE];

static void set_sources(int channel)
{
    for (int column = 0; column < EDGE * EDGE; column++) {
        int z = column / EDGE, x = column % EDGE, sky = LIGHT_FULL;
        for (int y = EDGE - 1; y >= 0; y--) {
            const MaterialInfo *info = material_info(world[z][x][y]);
            bool leaves = info->pattern == PATTERN_LEAVES, glass = info->pattern == PATTERN_GLASS;
            int level = channel < SKY && info->light ? light_level_of(world[z][x][y], channel) : 0;
            blocked[z][x][y] = info->pattern != PATTERN_NONE && !leaves && !glass;
            sky = blocked[z][x][y] ? 0 : leaves ? MIN(sky, LIGHT_SHADE) : sky;
            truth[z][x][y] = (uint8_t)(channel == SKY ? sky : info->power ? level : 0);
            tolls[z][x][y] = (uint8_t)(leaves                   ? LIGHT_LEAF_TOLL
                                       : glass && channel < SKY ? LIGHT_FULL - level
                                                                : 0);
        }
    }
}

static bool is_clear(int x, int y, int z)
{
    return !blocked[z][x][y] && tolls[z][x][y] == 0;
}

static int best_from_neighbours(int x, int y, int z)
{
    int best = 0;
#pragma GCC unroll 27
    for (int i = 0; i < 27; i++) {
        int dx = i % 3 - 1, dy = i / 3 % 3 - 1, dz = i / 9 - 1;
        int axes = abs(dx) + abs(dy) + abs(dz);
        if (axes == 0 || axes == 3 || y + dy == EDGE)
            continue;
        int level = truth[z + dz][x + dx][y + dy] - (axes == 1 ? LIGHT_STEP : LIGHT_DIAGONAL);
        if (level > best && (axes == 1 || (dx && is_clear(x + dx, y, z)) ||
                             (dy && is_clear(x, y + dy, z)) || (dz && is_clear(x, y, z + dz))))
            best = level;
    }
    return best - tolls[z][x][y];
}

static void brute_force(int channel)
{
    set_sources(channel);
    for (int pass = 0, changed = true; changed; pass++) {
        changed = false;
        for (int i = 0; i < EDGE * EDGE * EDGE; i++) {
            int index = pass % 2 ? EDGE * EDGE * EDGE - 1 - i : i;
            int y = index % EDGE, x = index / EDGE % EDGE, z = index / EDGE / EDGE;
            int level = blocked[z][x][y] ? 0 : best_from_neighbours(x, y, z);
            changed |= level > truth[z][x][y];
            truth[z][x][y] = (uint8_t)MAX(level, truth[z][x][y]);
        }
    }
}

static void require_truth(void)
{
    for (int channel = 0; channel <= SKY; channel++) {
        brute_force(channel);
        EACH_VOXEL(all)
        {
            int expected = AT(blocked, at) ? 0 : AT(truth, at) + (channel == SKY);
            REQUIRE(AT(copy[channel], at) == expected, "channel %d at %d %d %d is %d, not %d",
                    channel, at.x, at.y, at.z, AT(copy[channel], at), expected);
        }
    }
}

// It leaves the wall and the floor, and a last layer of air, above which the brute force is blind.
static void edit_at_random(Random *random, int largest)
{
    static const Material materials[] = {MATERIAL_AIR,       MATERIAL_AIR,        MATERIAL_AIR,
                                         MATERIAL_STONE,     MATERIAL_STONE,      MATERIAL_GLASS,
                                         MATERIAL_GLASS_RED, MATERIAL_OAK_LEAVES, MATERIAL_WATER,
                                         MATERIAL_LAMP,      MATERIAL_LAMP_BLUE,  MATERIAL_LAVA};
    Material material = materials[random_between(random, 0, COUNT_OF(materials) - 1)];
    int most = material_is_lamp(material) ? 0 : largest;
    VoxelPos min = {random_between(random, -HALF, HALF), random_between(random, -HALF, HALF),
                    random_between(random, -HALF, HALF)};
    VoxelBox box = {min,
                    {min.x + random_between(random, 0, most),
                     min.y + random_between(random, 0, most / 2),
                     min.z + random_between(random, 0, most)}};
    if (box_intersect(box, box_grown(all, -1), &box))
        fill(box, material);
}

TEST_LOOP(light_kept_up_through_random_edits_equals_light_from_nothing, 3)
{
    Random random = {(uint64_t)_i + 1};
    begin();
    for (int i = 0; i < 120; i++)
        edit_at_random(&random, 24);
    for (int round = 0; round < 3; round++) {
        for (int i = 0; i < 5; i++) {
            // The eye wanders off and back, so that parts of the volume are reused.
            focus.eye.x = i == 2 && round == 0 ? 40 : random_between(&random, -9, 9);
            apply_update((size_t)random_between(&random, 0, 2));
            edit_at_random(&random, i % 2 ? 0 : 12);
        }
        settle();
        require_truth();
    }
    end();
}

TEST(a_lamp_reaches_as_far_as_promised_and_goes_out_wholly)
{
    begin();
    fill((VoxelBox){{-30, -9, 0}, {30, -9, 0}}, MATERIAL_AIR);
    settle();
    ck_assert(!update.has_lamps);
    set(-1, -9, 0, MATERIAL_LAMP_WHITE);
    apply_update(1);
    ck_assert_msg(update.complete && update.has_lamps, "one lamp is one patch");
    ck_assert_int_eq(red_at(-1 + LIGHT_REACH, -9, 0), LIGHT_STEP);
    ck_assert_int_eq(red_at(-1 - LIGHT_REACH, -9, 0), LIGHT_STEP);
    set(-1, -9, 0, MATERIAL_AIR);
    settle();
    require_truth();
    end();
}

TEST(a_roof_in_a_coarse_chunk_far_above_shuts_out_the_sky)
{
    begin();
    focus.eye.y = 5;
    settle();
    ck_assert_int_eq(sky_at(0, 5, 0), LIGHT_FULL);
    chunk_fill(&chunk, MATERIAL_STONE);
    for (int i = 0; i < 4; i++) {
        ChunkPos pos = {-(i & 1), 3, -(i >> 1), 3};
        put(pos, chunk_box(pos));
    }
    settle();
    ck_assert_int_eq(sky_at(0, 5, 0), 0);
    ck_assert_int_eq(update.eye_levels[SKY], 0);
    ChunkPos gone = {0, 3, 0, 3};
    light_field_put(field, gone, NULL, chunk_box(gone));
    settle();
    ck_assert_int_eq(sky_at(-2, 5, 3), LIGHT_FULL - 2 * LIGHT_STEP);
    end();
}

TEST(a_hand_lamp_lights_its_own_room_and_leaves_with_its_bearer)
{
    begin();
    fill((VoxelBox){{-9, -9, 0}, {9, -9, 0}}, MATERIAL_AIR);
    set(0, -9, 0, MATERIAL_STONE);
    focus.hand_lamps[focus.hand_lamp_count++] = (VoxelPos){3, -9, 0};
    settle();
    ck_assert_int_gt(red_at(1, -9, 0), LIGHT_FULL / 2);
    ck_assert_int_eq(red_at(-1, -9, 0), 0);
    focus.hand_lamp_count = 0;
    settle();
    ck_assert_int_eq(red_at(1, -9, 0), 0);
    end();
}

TEST(after_a_jump_the_range_grows_only_as_the_light_is_found)
{
    begin();
    focus = (LightFocus){.eye = {5000, 16, -3000}, .chunks = 6};
    Point eye = {5000, 16, -3000};
    apply_update(0);
    ck_assert_double_eq(light_update_range(&update, eye), 0);
    apply_update(1);
    ck_assert(light_update_range(&update, eye) > 0 && light_update_range(&update, eye) < 64);
    while (!update.complete)
        light_field_update(field, &focus, 9, &update);
    ck_assert_double_ge(light_update_range(&update, eye), 80);
    end();
}
