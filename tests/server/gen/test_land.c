// The planet: its seas, rivers, biomes, caves and spawns.
#include "common/map.h"
#include "common/memory.h"
#include "server/gen/trees.h"
#include "tests/support/land.h"
#include "tests/support/test.h"

#include <math.h>

TEST_LOOP(every_planet_has_each_biome_and_high_ranges, 4)
{
    TestLand world = test_land_create(100 + _i);
    Random random = {1};
    enum {
        SAMPLES = 20000
    };
    int biomes[BIOME_COUNT] = {0}, species[SPECIES_COUNT] = {0}, high = 0;
    for (int i = 0; i < SAMPLES; i++) {
        int32_t x = random_between(&random, WORLD_MIN_X, WORLD_END_X - 1);
        int32_t z = random_between(&random, WORLD_MIN_Z, WORLD_END_Z - 1);
        Column column = test_land_column(&world, x, z);
        biomes[column.biome]++;
        species[column.species] += column.tree_chance > 0;
        high += column.height > 1000;
        REQUIRE(column.biome != BIOME_JUNGLE || abs(z) < WORLD_END_Z / 2, "a jungle at z = %d", z);
        REQUIRE(column.height < 1800 || !column_is_wooded(&column), "a wood at %d m",
                column.height);
    }
    for (int biome = 0; biome < BIOME_COUNT; biome++)
        ck_assert_msg(biomes[biome] > 10, "biome %d is missing", biome);
    for (int kind = 0; kind < SPECIES_COUNT; kind++)
        ck_assert_msg(species[kind] > 0, "species %d is missing", kind);
    ck_assert_int_gt(biomes[BIOME_SEA], SAMPLES * 45 / 100);
    ck_assert_int_lt(biomes[BIOME_SEA], SAMPLES * 70 / 100);
    ck_assert_int_gt(high, SAMPLES / 500);
    test_land_destroy(&world);
}

TEST_LOOP(the_map_wraps_onto_a_globe_without_a_seam, 4)
{
    TestLand world = test_land_create(200 + _i);
    for (int32_t z = WORLD_MIN_Z; z < WORLD_END_Z; z += 997) {
        Surface west = sampler_surface(world.sampler, WORLD_MIN_X, z);
        Surface east = sampler_surface(world.sampler, WORLD_END_X - 1, z);
        REQUIRE(west.from_above == east.from_above && abs(west.height - east.height) < 20,
                "a seam at %d", z);
        REQUIRE(abs(z) > WORLD_END_Z * 0.8 || west.height < -100, "no ocean at z = %d", z);
    }
    Surface pole = sampler_surface(world.sampler, 0, WORLD_MIN_Z);
    ck_assert_int_eq(pole.from_above, MATERIAL_SNOW);
    for (int32_t x = WORLD_MIN_X; x < WORLD_END_X; x += 997) {
        Surface rim = sampler_surface(world.sampler, x, x % 2 ? WORLD_MIN_Z : WORLD_END_Z - 1);
        REQUIRE(rim.from_above == pole.from_above && rim.height == pole.height, "a pinch at x = %d",
                x);
    }
    test_land_destroy(&world);
}

static const Reach *next_reach(const Rivers *rivers, const Reach *reach)
{
    // A reach is planned after the one that it flows into.
    for (const Reach *next = reach; next-- > rivers->reaches;)
        if (next->x == reach->x + reach->run_x && next->z == reach->z + reach->run_z)
            return next;
    return NULL;
}

enum {
    RIVER_BED = -5,
    SWIM_STEP = 6,      // metres
    SWIM_ACROSS = 2048, // steps across the square that holds a reach
    BEND = 1100,        // metres by which the water may be from where it was planned
};

// Floods the real water from `at` until it is near the lower end of the reach, and moves `at`
// there.
static bool swim_down(const TestLand *world, const Reach *reach, VoxelPos *at)
{
    static bool seen[SWIM_ACROSS][SWIM_ACROSS];
    memset(seen, 0, sizeof seen);
    ARRAY(VoxelPos) open = {0};
    ARRAY_PUSH(&open, *at);
    VoxelPos middle = {(int32_t)(reach->x + reach->run_x / 2), 0,
                       (int32_t)(reach->z + reach->run_z / 2)};
    float goal_x = reach->x + reach->run_x, goal_z = reach->z + reach->run_z;
    bool arrived = false;
    while (open.count > 0 && !arrived) {
        *at = open.items[--open.count];
        arrived = hypotf((float)at->x - goal_x, (float)at->z - goal_z) < BEND;
        // The step towards the goal is pushed last, and so is tried first.
        int east = goal_x > (float)at->x ? SWIM_STEP : -SWIM_STEP;
        int south = goal_z > (float)at->z ? SWIM_STEP : -SWIM_STEP;
        int32_t x[] = {at->x - east, at->x, at->x + east, at->x, at->x + east};
        int32_t z[] = {at->z, at->z - south, at->z, at->z + south, at->z + south};
        Column columns[COUNT_OF(x)];
        land_columns(world->land, COUNT_OF(x), x, z, columns);
        for (size_t i = 0; i < COUNT_OF(x); i++) {
            unsigned u = (unsigned)(x[i] - middle.x + SWIM_ACROSS / 2 * SWIM_STEP) / SWIM_STEP;
            unsigned v = (unsigned)(z[i] - middle.z + SWIM_ACROSS / 2 * SWIM_STEP) / SWIM_STEP;
            if (columns[i].height < SEA_LEVEL && u < SWIM_ACROSS && v < SWIM_ACROSS &&
                !seen[u][v]) {
                seen[u][v] = true;
                ARRAY_PUSH(&open, (VoxelPos){x[i], 0, z[i]});
            }
        }
    }
    ARRAY_FREE(&open);
    return arrived;
}

// The deepest water near the upper end of a reach.
static VoxelPos enter_river(const TestLand *world, const Reach *reach)
{
    VoxelPos deepest = {0, LAND_HIGHEST, 0};
    for (int32_t along = -BEND; along <= BEND; along += SWIM_STEP) {
        for (int axis = 0; axis < 2; axis++) {
            VoxelPos place = {(int32_t)reach->x + along * axis, 0,
                              (int32_t)reach->z + along * !axis};
            place.y = test_land_column(world, place.x, place.z).height;
            deepest = place.y < deepest.y ? place : deepest;
        }
    }
    return deepest;
}

// From the lower end of a reach, trying the deepest water first.
static bool sails_to_deep_water(const TestLand *world, const Reach *reach)
{
    enum {
        STEP = 250,
        DEEP = -130
    };
    ARRAY(VoxelPos) open = {0};
    Map seen = {0};
    VoxelPos at = {(int32_t)(reach->x + reach->run_x), 0, (int32_t)(reach->z + reach->run_z)};
    ARRAY_PUSH(&open, at);
    while (open.count > 0 && at.y > DEEP) {
        size_t deepest = 0;
        for (size_t i = 1; i < open.count; i++)
            deepest = open.items[i].y < open.items[deepest].y ? i : deepest;
        at = open.items[deepest];
        ARRAY_SWAP_REMOVE(&open, deepest);
        for (int side = 0; side < 4; side++) {
            int32_t step = side & 1 ? STEP : -STEP;
            VoxelPos next = {at.x + (side & 2 ? step : 0), 0, at.z + (side & 2 ? 0 : step)};
            uint64_t key = chunk_key(chunk_of_voxel(next, 0));
            if (map_get(&seen, key))
                continue;
            map_put(&seen, key, &seen);
            next.y = test_land_column(world, next.x, next.z).height;
            if (next.y < SEA_LEVEL)
                ARRAY_PUSH(&open, next);
        }
    }
    ARRAY_FREE(&open);
    map_free(&seen);
    return at.y <= DEEP;
}

TEST_LOOP(a_swimmer_gets_from_a_river_to_the_open_sea, 3)
{
    TestLand world = test_land_create(300 + _i);
    const Rivers *rivers = &world.land->rivers;
    Random random = {2};
    for (int reaches_swum = 0; reaches_swum < 50;) {
        const Reach *reach = &rivers->reaches[random_next(&random) % rivers->reach_count];
        VoxelPos at = enter_river(&world, reach);
        // Any other depth is a lake or an inlet beside the river.
        if (reach->rise > 0 || at.y != RIVER_BED)
            continue;
        for (const Reach *next = reach; next; next = next_reach(rivers, reach), reaches_swum++) {
            reach = next;
            REQUIRE(swim_down(&world, reach, &at), "stranded below %.0f %.0f", reach->x, reach->z);
        }
        ck_assert(sails_to_deep_water(&world, reach));
    }
    test_land_destroy(&world);
}

TEST_LOOP(no_river_ends_in_a_lagoon, 3)
{
    TestLand world = test_land_create(310 + _i);
    const Rivers *rivers = &world.land->rivers;
    int mouths = 0;
    for (uint32_t i = 0; i < rivers->reach_count && mouths < 400; i++) {
        const Reach *reach = &rivers->reaches[i];
        if (next_reach(rivers, reach))
            continue;
        mouths++;
        REQUIRE(sails_to_deep_water(&world, reach), "a lagoon below %.0f %.0f", reach->x, reach->z);
    }
    ck_assert_int_eq(mouths, 400);
    test_land_destroy(&world);
}

TEST(caves_are_sparse_shallow_dry_and_have_entrances)
{
    TestLand world = test_land_create(400);
    Random random = {3};
    enum {
        LINES = 400,
        LENGTH = 256
    };
    int hollow = 0, entrances = 0;
    for (int line = 0; line < LINES; line++) {
        VoxelPos start = test_land_dry_place(&world, &random);
        Column last = test_land_column(&world, start.x - 1, start.z);
        for (int32_t x = start.x; x < start.x + LENGTH; x++) {
            Column column = test_land_column(&world, x, start.z);
            for (int i = 0; i < CAVE_SYSTEMS; i++) {
                Cave cave = column.caves[i];
                if (cave.floor == cave.ceiling || cave.floor >= column.height)
                    continue;
                hollow++;
                entrances += last.height < cave.ceiling - 1; // open to the sky from the side
                REQUIRE(cave.floor >= MAX(SEA_LEVEL, column.height - CAVE_MAX_DEPTH), "too deep");
                VoxelPos voxel = {x, cave.floor, start.z};
                REQUIRE(!material_is_solid(sampler_voxel(world.sampler, voxel)) ||
                            material_is_plant(sampler_voxel(world.sampler, voxel)),
                        "not dug");
            }
            last = column;
        }
    }
    ck_assert_int_gt(hollow, LINES * LENGTH / 200);
    ck_assert_int_lt(hollow, LINES * LENGTH / 12);
    ck_assert_int_gt(entrances, 0);
    test_land_destroy(&world);
}

typedef struct {
    int32_t highest; // of the ground in sight
    bool water;
} Prospect;

// Over a field of view of 90 degrees, to 15 km.
static Prospect look_ahead(const TestLand *world, Spawn spawn)
{
    enum {
        SAMPLES = 192
    };
    Prospect prospect = {0};
    for (int turn = -45; turn <= 45; turn += 5) {
        Point gaze = point_from_angles(spawn.yaw + (float)turn, 0);
        int32_t x[SAMPLES], z[SAMPLES];
        double distances[SAMPLES], skyline = -1;
        for (int i = 0; i < SAMPLES; i++) {
            distances[i] = 10 + 0.41 * i * i;
            x[i] = (int32_t)(spawn.position.x + gaze.x * distances[i]);
            z[i] = (int32_t)(spawn.position.z + gaze.z * distances[i]);
        }
        Surface surfaces[SAMPLES];
        sampler_surfaces(world->sampler, SAMPLES, x, z, surfaces);
        for (int i = 0; i < SAMPLES; i++) {
            double angle = (MAX(surfaces[i].height, 0) - spawn.position.y - 1.6) / distances[i];
            if (angle <= skyline)
                continue;
            skyline = angle;
            prospect.highest = MAX(prospect.highest, surfaces[i].height);
            prospect.water |= surfaces[i].from_above == MATERIAL_WATER;
        }
    }
    return prospect;
}

TEST_LOOP(a_hundred_spawns_are_on_open_dry_land_with_mountains_and_water_in_sight, 10)
{
    for (int seed = _i * 10; seed < _i * 10 + 10; seed++) {
        TestLand world = test_land_create(seed);
        Spawn spawn = generator_find_spawn(world.generator);
        VoxelPos feet = voxel_of_point(spawn.position);
        TestTop top = test_land_top(&world, feet.x, feet.z, 0);
        REQUIRE(feet.y > SEA_LEVEL && top.y == spawn.position.y, "seed %d: not on the ground",
                seed);
        REQUIRE(material_info(top.cell.material)->pattern == PATTERN_TURF, "seed %d: no turf",
                seed);
        Prospect prospect = look_ahead(&world, spawn);
        REQUIRE(prospect.highest > 1000, "seed %d: only %d m in sight", seed, prospect.highest);
        REQUIRE(prospect.water, "seed %d: no water in sight", seed);
        test_land_destroy(&world);
    }
}
