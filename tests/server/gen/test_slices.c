// The land along the fourth axis: one world, whichever slice it is read from.
#include "server/gen/tile.h"
#include "tests/support/land.h"
#include "tests/support/test.h"

#include <math.h>

enum {
    EDGE_MARGIN = 4096, // metres kept from the world's edges, so that a test can look around
    NEAR_HOME = 150,    // metres of w within which what stands at w = 0 still matters
};

static Chunk chunk, other;

static Column column_at(const TestLand *world, Voxel4 place)
{
    Column column;
    land_columns4(world->land, 1, &place.x, &place.z, &place.w, &column);
    return column;
}

static int32_t any_coordinate(Random *random, int32_t end)
{
    return random_between(random, -end + EDGE_MARGIN, end - EDGE_MARGIN);
}

// As often near w = 0 as anywhere.
static int32_t any_w(Random *random)
{
    return random_next(random) % 2
               ? any_coordinate(random, WORLD_END_W)
               : random_between(random, -NEAR_HOME, NEAR_HOME) / random_between(random, 1, 8);
}

typedef bool Wanted(const Column *column);

static bool is_dry(const Column *column)
{
    return column->height >= SEA_LEVEL && column->biome != BIOME_ICE;
}

static bool has_trees(const Column *column)
{
    return column->tree_chance > 2;
}

static bool is_deep_in_a_wood(const Column *column)
{
    return column->tree_chance == TREE_CHANCE_FULL;
}

static bool has_a_cave(const Column *column)
{
    return column->caves[0].floor < column->caves[0].ceiling;
}

// The voxel on top of the ground.
static Voxel4 find_place(const TestLand *world, Random *random, int32_t w, Wanted *wanted)
{
    for (;;) {
        Voxel4 place = {any_coordinate(random, WORLD_END_X), 0, any_coordinate(random, WORLD_END_Z),
                        w};
        Column column = column_at(world, place);
        place.y = column.height;
        if (wanted(&column))
            return place;
    }
}

static Structure find_structure(const TestLand *world, Random *random, StructureKind kind,
                                int32_t layer)
{
    for (;;) {
        int32_t x = any_coordinate(random, WORLD_END_X) - layer * (1 << LAYER_SHIFT);
        int32_t z = any_coordinate(random, WORLD_END_Z);
        Structure structure;
        if (structure_of_parish(world->land, &world->desc, floor_shift(x, PARISH_SHIFT),
                                floor_shift(z, PARISH_SHIFT), layer, &structure) &&
            structure.kind == kind)
            return structure;
    }
}

static void read_chunk(const TestLand *world, Voxel4 place, bool turned, int level, Chunk *into)
{
    sampler_set_slice(world->sampler, voxel4_slice(place, turned));
    sampler_chunk(world->sampler, chunk_of_voxel(voxel4_local(place, turned), level), into);
}

static Material read_voxel(const TestLand *world, Voxel4 place, bool turned)
{
    sampler_set_slice(world->sampler, voxel4_slice(place, turned));
    return sampler_voxel(world->sampler, voxel4_local(place, turned));
}

// Compares the 32 by 32 voxels that the two chunks which hold a place have in common.
static void check_shared_plane(const TestLand *world, Voxel4 place)
{
    read_chunk(world, place, false, 0, &chunk);
    read_chunk(world, place, true, 0, &other);
    for (int z = 0; z < CHUNK_SIZE; z++)
        REQUIRE(memcmp(&chunk.material[cell_index(place.x & (CHUNK_SIZE - 1), 0, z)],
                       &other.material[cell_index(place.w & (CHUNK_SIZE - 1), 0, z)],
                       CHUNK_SIZE) == 0,
                "they differ in row %d at %d %d %d %d", z, place.x, place.y, place.z, place.w);
}

static Wanted *const landscapes[] = {is_dry, has_trees, is_deep_in_a_wood, has_a_cave};

TEST_LOOP(both_kinds_of_slice_agree_where_they_meet, COUNT_OF(landscapes))
{
    TestLand world = test_land_create(20 + _i);
    Random random = {1};
    for (int i = 0; i < 250; i++) {
        Voxel4 place = find_place(&world, &random, any_w(&random), landscapes[_i]);
        if (landscapes[_i] == has_a_cave)
            place.y = column_at(&world, place).caves[0].floor;
        for (int up = -1; up <= 1; up++)
            check_shared_plane(&world,
                               (Voxel4){place.x, place.y + up * CHUNK_SIZE, place.z, place.w});
    }
    test_land_destroy(&world);
}

TEST(both_kinds_of_slice_agree_at_the_edges_of_the_world)
{
    TestLand world = test_land_create(24);
    Random random = {2};
    for (int i = 0; i < 200; i++) {
        Voxel4 place = {any_coordinate(&random, WORLD_END_X), 0,
                        any_coordinate(&random, WORLD_END_Z), any_w(&random)};
        if (i & 1)
            place.x = i & 4 ? WORLD_MIN_X : WORLD_END_X - 1;
        if (i & 2)
            place.w = i & 8 ? WORLD_MIN_W : WORLD_END_W - 1;
        place.y = column_at(&world, place).height;
        check_shared_plane(&world, place);
    }
    test_land_destroy(&world);
}

// One of the structures has a zone just east of it, which cuts its run short.
TEST_LOOP(both_kinds_of_slice_agree_on_structures_and_their_clearings, STRUCTURE_KIND_COUNT)
{
    static const int32_t layers[] = {0, 0, 2, -3, 7000};
    TestLand open = test_land_create(25);
    Random random = {3};
    Structure structures[COUNT_OF(layers)];
    for (size_t i = 0; i < COUNT_OF(layers); i++)
        structures[i] = find_structure(&open, &random, _i, layers[i]);
    int32_t reach = blueprints[_i].reach;
    GeneratorDesc desc = open.desc;
    desc.zones[desc.zone_count++] =
        (KeepOutZone){structures[0].middle.x + reach * 3 / 2 + 20, structures[0].middle.z, 10};
    TestLand world = test_land_from(&desc);
    for (size_t i = 0; i < 40 * COUNT_OF(layers); i++) {
        const Structure *structure = &structures[i / 40];
        int32_t range = i % 2 ? reach : 2 * reach + 30, along = random_between(&random, -45, 45);
        Voxel4 place = {structure->middle.x + along + random_between(&random, -range, range),
                        structure->middle.y + random_between(&random, -8, 30),
                        structure->middle.z + random_between(&random, -range, range),
                        structure->w + along};
        check_shared_plane(&world, place);
    }
    test_land_destroy(&world);
    test_land_destroy(&open);
}

TEST(a_sampler_answers_for_its_slice_whatever_it_was_asked_before)
{
    TestLand world = test_land_create(26);
    Random random = {4};
    Voxel4 wood = find_place(&world, &random, 0, is_deep_in_a_wood);
    for (int i = 0; i < 300; i++) {
        Voxel4 place = {wood.x + random_between(&random, -2, 2), wood.y + 9, wood.z,
                        random_between(&random, -2, 2)};
        int level = random_between(&random, 0, 3);
        bool turned = i % 3 == 0;
        VoxelPos local = voxel4_local(place, turned);
        Sampler *fresh = sampler_create(generator_base_land(world.generator));
        sampler_set_slice(fresh, slice_at_level(voxel4_slice(place, turned), level));
        sampler_chunk(fresh, chunk_of_voxel(local, level), &other);
        sampler_destroy(fresh);
        read_chunk(&world, place, turned, level, &chunk);
        REQUIRE(memcmp(&chunk, &other, sizeof chunk) == 0, "chunk %d", i);
        REQUIRE(level > 0 || read_voxel(&world, place, turned) ==
                                 chunk.material[cell_index_of_voxel(local, 0)],
                "voxel %d", i);
        REQUIRE(sampler_surface(world.sampler, local.x, local.z).height ==
                    column_at(&world, place).height,
                "surface %d", i);
    }
    test_land_destroy(&world);
}

// Paints the chunk over a tile's top, which the sampler would never do.
TEST(height_bounds_and_lone_columns_hold_in_every_slice)
{
    static Tile tile;
    TestLand world = test_land_create(27);
    Random random = {12};
    for (int i = 0; i < 300; i++) {
        Voxel4 place = find_place(&world, &random, any_w(&random), has_trees);
        if (i % 10 < 2) {
            Structure built = find_structure(&world, &random, STRUCTURE_TOWER, i % 3 * 40);
            place = (Voxel4){built.middle.x + i % 7, built.middle.y, built.middle.z, built.w};
        }
        bool turned = i % 2;
        ChunkPos pos = chunk_of_voxel(voxel4_local(place, turned), i / 2 % 4);
        int x = random_between(&random, 0, CHUNK_SIZE - 1),
            z = random_between(&random, 0, CHUNK_SIZE - 1);
        ColumnSet lone = {0};
        lone.rows[z] = 1U << x;
        sampler_set_slice(world.sampler, voxel4_slice(place, turned));
        sampler_columns(world.sampler, pos, &lone, &other);
        sampler_chunk(world.sampler, pos, &chunk);
        int first = cell_index(x, 0, z);
        REQUIRE(memcmp(&chunk.material[first], &other.material[first], CHUNK_SIZE) == 0,
                "column %d", i);

        Material material;
        while (!sampler_uniform(world.sampler, pos, &material))
            pos.y++;
        tile_sample(&tile, world.land, &world.desc, voxel4_slice(place, turned), pos, NULL);
        tile_paint(&tile, pos.y, &chunk);
        REQUIRE(chunk_is_uniform(&chunk) && chunk.material[0] == material, "tile %d", i);
    }
    test_land_destroy(&world);
}

// The mean difference in height between dry places and those at an offset from them.
static double mean_rise(const TestLand *world, int32_t x, int32_t z, int32_t w)
{
    enum {
        PLACES = 4000
    };
    Random random = {5};
    double sum = 0;
    for (int i = 0; i < PLACES; i++) {
        Voxel4 place = find_place(world, &random, any_w(&random), is_dry);
        sum += abs(column_at(world, (Voxel4){place.x + x, 0, place.z + z, place.w + w}).height -
                   place.y);
    }
    return sum / PLACES;
}

TEST_LOOP(the_ground_changes_as_fast_along_w_as_along_x_and_has_no_slant, 3)
{
    TestLand world = test_land_create(30 + _i);
    int32_t step = (const int32_t[]){1, 30, 900}[_i];
    ck_assert_double_eq_tol(mean_rise(&world, 0, 0, step) / mean_rise(&world, step, 0, 0), 1, 0.15);
    ck_assert_double_eq_tol(mean_rise(&world, 0, step, step) / mean_rise(&world, 0, -step, step), 1,
                            0.15);
    test_land_destroy(&world);
}

TEST(the_ocean_floor_has_no_step_where_the_planet_comes_round)
{
    TestLand world = test_land_create(33);
    Random random = {6};
    for (int i = 0; i < 2000; i++) {
        int32_t side = i % 2 ? 1 : -1, w = side * random_between(&random, 20, WORLD_END_W - 2);
        Voxel4 past = {side * WORLD_END_X - w, 0, any_coordinate(&random, WORLD_END_Z * 3 / 4), w};
        Voxel4 before = {past.x, 0, past.z, w - 1};
        REQUIRE(abs(column_at(&world, past).height - column_at(&world, before).height) <= 1,
                "a step at %d %d %d", past.x, past.z, w);
    }
    test_land_destroy(&world);
}

// Of the leaves in the chunks of two slices next to one another, the share that is in both.
TEST_LOOP(a_step_leaves_most_of_a_wood_in_place, 2)
{
    TestLand world = test_land_create(34);
    Random random = {7};
    int leaves = 0, kept = 0;
    for (int i = 0; i < 100; i++) {
        Voxel4 place = find_place(&world, &random, i % 4 ? any_w(&random) : 0, is_deep_in_a_wood);
        place.y += 10;
        read_chunk(&world, place, _i, 0, &chunk);
        *(_i ? &place.x : &place.w) += i % 8 < 4 ? 1 : -1;
        read_chunk(&world, place, _i, 0, &other);
        for (int index = 0; index < CHUNK_VOLUME; index++) {
            bool leaf = material_is_leaves(chunk.material[index]);
            leaves += leaf;
            kept += leaf && other.material[index] == chunk.material[index];
        }
    }
    ck_assert_int_gt(leaves, 100000);
    ck_assert_double_gt((double)kept / leaves, 0.75);
    test_land_destroy(&world);
}

static double leaves_per_chunk(const TestLand *world, bool turned, int32_t w)
{
    enum {
        PLACES = 250
    };
    Random random = {8};
    int leaves = 0;
    for (int i = 0; i < PLACES; i++) {
        Voxel4 place = find_place(world, &random, w, is_deep_in_a_wood);
        place.y += 10;
        read_chunk(world, place, turned, 0, &chunk);
        for (int index = 0; index < CHUNK_VOLUME; index++)
            leaves += material_is_leaves(chunk.material[index]);
    }
    return (double)leaves / PLACES;
}

TEST(woods_are_as_dense_in_every_slice)
{
    static const int32_t slices[] = {3, -6, 11, 25, 60};
    TestLand world = test_land_create(35);
    double home = leaves_per_chunk(&world, false, 0);
    for (size_t i = 0; i < COUNT_OF(slices); i++)
        ck_assert_double_eq_tol(leaves_per_chunk(&world, i % 2, slices[i]) / home, 1, 0.1);
    test_land_destroy(&world);
}

// How many structures have some of their footing in random tiles of a slice, each a parish wide.
static int count_structures(const TestLand *world, bool turned, int32_t hidden)
{
    Random random = {9};
    int count = 0;
    for (int i = 0; i < 5000; i++) {
        Slice slice = {turned, hidden};
        VoxelPos place = {any_coordinate(&random, WORLD_END_X), 0,
                          any_coordinate(&random, WORLD_END_Z)};
        ChunkPos pos = chunk_of_voxel(place, PARISH_SHIFT - CHUNK_SHIFT);
        StructureList near;
        structures_near_tile(world->land, &world->desc, slice, pos, &near);
        for (const Structure *one = near.items; one < near.items + near.count; one++) {
            VoxelBox box = structure_box(one, slice);
            count += abs(hidden - (turned ? one->middle.x : one->w)) <=
                         one->run + blueprints[one->kind].footing &&
                     chunk_of_voxel(box.min, pos.level).x == pos.x;
        }
    }
    return count;
}

TEST(structures_are_as_many_in_every_slice)
{
    static const Slice slices[] = {{false, 5000}, {false, -500032}, {true, 0}, {true, 301111}};
    TestLand world = test_land_create(36);
    int home = count_structures(&world, false, 0);
    ck_assert_int_gt(home, 200);
    for (size_t i = 0; i < COUNT_OF(slices); i++)
        ck_assert_double_eq_tol(
            (double)count_structures(&world, slices[i].turned, slices[i].hidden) / home, 1, 0.2);
    test_land_destroy(&world);
}

// A turned slice has it mirrored, since x - w falls as w grows.
TEST_LOOP(a_structure_is_its_blueprint_in_slices_of_both_kinds, STRUCTURE_KIND_COUNT)
{
    TestLand world = test_land_create(37);
    Random random = {10};
    for (int i = 0; i < 4; i++) {
        Structure structure = find_structure(&world, &random, _i, i / 2 * 900);
        bool turned = i % 2;
        Slice slice = {turned, (turned ? structure.middle.x : structure.w) +
                                   random_between(&random, -STRUCTURE_RUN, STRUCTURE_RUN)};
        sampler_set_slice(world.sampler, slice);
        VoxelBox box = structure_box(&structure, slice);
        int32_t reach = blueprints[_i].reach, built = 0;
        for (int32_t z = -reach; z <= reach; z += reach / 5) {
            for (int32_t x = -reach; x <= reach; x++) {
                VoxelPos voxel = {box.min.x + reach + (turned ? -x : x), 0, box.min.z + reach + z};
                int32_t ground = sampler_surface(world.sampler, voxel.x, voxel.z).height;
                for (voxel.y = MAX(ground, box.min.y);
                     voxel.y < box.min.y + 8 && ground >= SEA_LEVEL; voxel.y++) {
                    Material planned = blueprints[_i].material_at(
                        (VoxelPos){x, voxel.y - box.min.y, z}, structure.style);
                    built += planned != MATERIAL_AIR;
                    if (planned != MATERIAL_AIR && sampler_voxel(world.sampler, voxel) != planned)
                        ck_abort_msg("structure %d is wrong at %d %d", i, x, z);
                }
            }
        }
        ck_assert_int_gt(built, 20);
    }
    test_land_destroy(&world);
}

// The top of the highest solid cell over a place, in metres.
static double top_at(TestLand *world, Slice slice, VoxelPos place, int level)
{
    sampler_set_slice(world->sampler, slice);
    int first = cell_index_of_voxel((VoxelPos){place.x, 0, place.z}, level);
    place.y += 128;
    for (ChunkPos pos = chunk_of_voxel(place, level);; pos.y--) {
        sampler_chunk(world->sampler, pos, &chunk);
        for (int y = CHUNK_SIZE - 1; y >= 0; y--) {
            double fill = (double)cell_fill(chunk_cell(&chunk, first + y)) / FILL_STEPS;
            if (fill > 0)
                return (pos.y * CHUNK_SIZE + y + fill) * (1 << level);
        }
    }
}

TEST_LOOP(a_structure_keeps_its_height_on_the_horizon_of_either_kind_of_slice,
          STRUCTURE_KIND_COUNT * 2)
{
    TestLand world = test_land_create(39);
    Structure structure = find_structure(&world, &(Random){13}, _i / 2, -700);
    Slice slice = {_i % 2, _i % 2 ? structure.middle.x : structure.w};
    const Blueprint *blueprint = &blueprints[structure.kind];
    double near = 0;
    for (int level = 0; level <= blueprint->last_level; level++) {
        VoxelPos corner = structure_box(&structure, slice_at_level(slice, level)).min;
        VoxelPos middle = {corner.x + blueprint->reach, corner.y, corner.z + blueprint->reach};
        double top = top_at(&world, slice, middle, level);
        near = level == 0 ? top : near;
        ck_assert_double_gt(top, middle.y + 15);
        ck_assert_double_eq_tol(top, near, 2.1);
    }
    test_land_destroy(&world);
}

static bool is_built_on(const TestLand *world, Voxel4 place)
{
    place.y = column_at(world, place).height;
    for (int32_t top = place.y + 60; place.y < top; place.y++) {
        Material material = read_voxel(world, place, true);
        if (material_is_solid(material) && !material_is_plant(material))
            return true;
    }
    return false;
}

// The zone is in the way of the end of a tower's run, and clear of its middle.
TEST_LOOP(a_zone_keeps_structures_out_at_every_w, 2)
{
    TestLand open = test_land_create(38);
    Structure tower = find_structure(&open, &(Random){11}, STRUCTURE_TOWER, _i * 500);
    Voxel4 middle = {tower.middle.x, 0, tower.middle.z, tower.w};
    Voxel4 end = {middle.x + STRUCTURE_RUN, 0, middle.z, middle.w + STRUCTURE_RUN};
    ck_assert(is_built_on(&open, end));
    GeneratorDesc desc = open.desc;
    desc.zones[desc.zone_count++] = (KeepOutZone){end.x, end.z, 2};
    TestLand zoned = test_land_from(&desc);
    ck_assert(is_built_on(&zoned, middle));
    for (end.w = tower.w - 100; end.w < tower.w + 100; end.w++)
        REQUIRE(!is_built_on(&zoned, end), "built on at w = %d", end.w);
    test_land_destroy(&zoned);
    test_land_destroy(&open);
}
