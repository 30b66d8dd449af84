// What the generator promises of its answers: they never vary, and all its entry points agree.
#include "common/memory.h"
#include "server/gen/ground.h"
#include "tests/support/land.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>

static Chunk chunk, other;

static const struct {
    const char *path;
    int threads;
} golden_runs[] = {{"scalar", 2}, {"avx2", 1}, {"avx512", 4}};

static void check_hashes(int run, const char *sample, const char *fixture)
{
    char command[1024];
    snprintf(command, sizeof command,
             "FARFIELD_SIMD=%s '%s/tests/tools/generator_hashes' %d %s 2>path.log |"
             " diff '%s/tests/fixtures/%s' -",
             golden_runs[run].path, TEST_BUILD_DIR, golden_runs[run].threads, sample,
             TEST_SOURCE_DIR, fixture);
    // NOLINTNEXTLINE(cert-env33-c)
    ck_assert_msg(system(command) == 0, "generator 1 has changed, which would bury saved worlds");
}

TEST_LOOP(every_code_path_gives_the_golden_hashes, COUNT_OF(golden_runs))
{
    check_hashes(_i, "", "generator-1.txt");
}

TEST_LOOP(every_code_path_gives_the_golden_hashes_along_the_fourth_axis, COUNT_OF(golden_runs))
{
    check_hashes(_i, "slices", "generator-1-slices.txt");
}

TEST(the_environment_forces_the_portable_path)
{
    setenv("FARFIELD_SIMD", "scalar", 1);
    TestLand world = test_land_create(1);
    ck_assert_str_eq(generator_code_path(), "scalar");
    test_land_destroy(&world);
}

TEST(an_unknown_version_and_too_many_zones_are_refused)
{
    Error error;
    ck_assert_ptr_null(generator_create(&(GeneratorDesc){.version = 77}, &error));
    ASSERT_CONTAINS(error.message, "version 77");
    ck_assert_ptr_null(generator_create(&(GeneratorDesc){.version = 1, .zone_count = 65}, &error));
    ASSERT_CONTAINS(error.message, "keep-out zones");
}

TEST(the_fingerprint_follows_the_seed_and_each_number_of_a_zone)
{
    static const GeneratorDesc descs[] = {
        {1, 1, 0, {{0}}},       {2, 1, 0, {{0}}},       {1, 1, 1, {{0, 0, 5}}},
        {1, 1, 1, {{1, 0, 5}}}, {1, 1, 1, {{0, 1, 5}}}, {1, 1, 1, {{0, 0, 6}}},
        {1, 1, 0, {{0, 0, 5}}}, // the first again
    };
    uint64_t prints[COUNT_OF(descs)];
    for (size_t i = 0; i < COUNT_OF(descs); i++) {
        TestLand world = test_land_from(&descs[i]);
        prints[i] = generator_base_land(world.generator)->fingerprint;
        test_land_destroy(&world);
        for (size_t j = 0; j < i; j++)
            ck_assert((prints[i] == prints[j]) == (j == 0 && i == COUNT_OF(descs) - 1));
    }
}

TEST(a_voxel_alone_equals_that_voxel_in_its_chunk)
{
    TestLand world = test_land_create(2);
    Sampler *alone = sampler_create(generator_base_land(world.generator));
    Random random = {1};
    for (int i = 0; i < 1000; i++) {
        VoxelPos voxel = test_land_dry_place(&world, &random);
        voxel.y += random_between(&random, -8, 14);
        sampler_chunk(world.sampler, chunk_of_voxel(voxel, 0), &chunk);
        REQUIRE(sampler_voxel(alone, voxel) == chunk.material[cell_index_of_voxel(voxel, 0)],
                "at %d %d %d", voxel.x, voxel.y, voxel.z);
    }
    sampler_destroy(alone);
    test_land_destroy(&world);
}

TEST(the_surface_is_the_top_of_the_ground_at_level_0)
{
    TestLand world = test_land_create(3);
    Random random = {2};
    for (int i = 0; i < 200 * CHUNK_SIZE; i += CHUNK_SIZE) {
        VoxelPos start = test_land_any_place(&world, &random);
        for (int32_t x = start.x; x < start.x + CHUNK_SIZE; x++) {
            Surface surface = sampler_surface(world.sampler, x, start.z);
            VoxelPos above = {x, surface.height, start.z}, top = {x, surface.height - 1, start.z};
            REQUIRE(sampler_voxel(world.sampler, top) == surface.material, "at %d %d", x, top.z);
            Material over = sampler_voxel(world.sampler, above);
            REQUIRE(above.y < SEA_LEVEL ? over == MATERIAL_WATER
                                        : over == MATERIAL_AIR || material_is_plant(over),
                    "%s lies on the ground at %d %d", material_info(over)->name, x, top.z);
        }
    }
    test_land_destroy(&world);
}

TEST_LOOP(a_coarse_top_is_the_sampled_height_and_keeps_to_its_side_of_the_sea, LEVEL_COUNT - 1)
{
    int level = _i + 1, checked = 0;
    double step = (double)(1 << level) / FILL_STEPS;
    TestLand world = test_land_create(4);
    Random random = {3};
    for (int i = 0; i < 400; i++) {
        VoxelPos place =
            i % 2 ? test_land_dry_place(&world, &random) : test_land_any_place(&world, &random);
        place.x = (place.x & -(1 << level)) + sample_offset(level);
        place.z = (place.z & -(1 << level)) + sample_offset(level);
        Surface surface = sampler_surface(world.sampler, place.x, place.z);
        TestTop top = test_land_top(&world, place.x, place.z, level);
        if (material_is_plant(top.cell.material))
            continue;
        checked++;
        bool shallow = surface.height < SEA_LEVEL && surface.height > -step;
        REQUIRE(fabs(top.y - surface.height) <= (shallow ? step : step / 2), "%f for %d", top.y,
                surface.height);
        REQUIRE((top.y < SEA_LEVEL) == (surface.height < SEA_LEVEL), "the coast moved");
        REQUIRE(top.cell.material == surface.material, "the material changed");
        REQUIRE(cell_is_wet(top.cell) == (top.y < SEA_LEVEL && cell_fill(top.cell) < FILL_STEPS),
                "the gap holds the wrong thing");
    }
    ck_assert_int_gt(checked, 200);
    test_land_destroy(&world);
}

TEST(water_fills_all_that_is_open_below_sea_level_and_nothing_above)
{
    TestLand world = test_land_create(5);
    Random random = {4};
    for (int i = 0; i < 480; i++) {
        ChunkPos pos = chunk_of_voxel(test_land_any_place(&world, &random), i / 2 % LEVEL_COUNT);
        pos.y = -(i % 2);
        sampler_chunk(world.sampler, pos, &chunk);
        for (int index = 0; index < CHUNK_VOLUME; index++) {
            Cell cell = chunk_cell(&chunk, index);
            REQUIRE(cell_is_wet(cell) == (pos.y < 0 && cell_fill(cell) < FILL_STEPS), "level %d",
                    pos.level);
            REQUIRE(cell.shape == 0 || (pos.level > 0 && material_is_solid(cell.material)),
                    "a stray shape");
        }
    }
    test_land_destroy(&world);
}

// Paints the chunks just outside a tile's bounds, which the sampler would never do.
TEST(height_bounds_cut_nothing_off)
{
    static Tile tile;
    TestLand world = test_land_create(6);
    Random random = {5};
    for (int i = 0; i < 900; i++) {
        ChunkPos pos = chunk_of_voxel(test_land_dry_place(&world, &random),
                                      i % 3 ? i % 2 : i / 3 % LEVEL_COUNT);
        tile_sample(&tile, world.land, &world.desc, SLICE_HOME, pos, NULL);
        for (int side = -1; side <= 1; side += 2) {
            ChunkPos beyond = pos;
            Material material;
            while (!sampler_uniform(world.sampler, beyond, &material))
                beyond.y += side;
            tile_paint(&tile, beyond.y, &chunk);
            REQUIRE(chunk_is_uniform(&chunk) && chunk.material[0] == material, "tile %d", i);
        }
    }
    test_land_destroy(&world);
}

TEST(beyond_the_world_there_is_stone_below_and_air_above)
{
    TestLand world = test_land_create(7);
    Random random = {6};
    for (int i = 0; i < 40; i++) {
        ChunkPos pos = chunk_of_voxel(test_land_any_place(&world, &random), 6 + i / 2 % 6);
        pos.y = -(i % 2);
        sampler_chunk(world.sampler, pos, &chunk);
        for (int index = 0; index < CHUNK_VOLUME; index++) {
            int32_t y = chunk_voxel_at(pos, index).y;
            if (y + (1 << pos.level) <= WORLD_MIN_Y)
                REQUIRE(chunk.material[index] == MATERIAL_STONE && !chunk.shape[index], "at %d", y);
            if (y >= WORLD_END_Y)
                REQUIRE(chunk.material[index] == MATERIAL_AIR, "at %d", y);
        }
    }
    test_land_destroy(&world);
}

TEST(what_a_sampler_remembers_never_changes_an_answer)
{
    TestLand world = test_land_create(8);
    Random random = {7};
    VoxelPos home = test_land_dry_place(&world, &random);
    for (int i = 0; i < 400; i++) {
        ChunkPos pos = chunk_of_voxel(home, random_between(&random, 0, 3));
        pos.x += random_between(&random, -9, 9);
        pos.z += random_between(&random, -1, 1);
        Sampler *fresh = sampler_create(generator_base_land(world.generator));
        sampler_chunk(fresh, pos, &chunk);
        sampler_chunk(world.sampler, pos, &other);
        REQUIRE(memcmp(&chunk, &other, sizeof chunk) == 0, "chunk %d", i);
        sampler_destroy(fresh);
    }
    test_land_destroy(&world);
}

static int columns_sampled;

static void count_columns(const Land *land, int count, const int32_t *x, const int32_t *z,
                          const int32_t *w, Column *out)
{
    columns_sampled += count;
    kernel_scalar.columns(land, count, x, z, w, out);
}

// Its four children would take four times CHUNK_AREA.
TEST(a_coarse_chunk_samples_little_more_than_its_own_columns)
{
    static Tile tile;
    TestLand world = test_land_create(9);
    Land counting = *world.land;
    counting.kernel = &(Kernel){.columns = count_columns};
    VoxelPos place = test_land_dry_place(&world, &(Random){8});
    for (int level = 0; level < LEVEL_COUNT; level++) {
        columns_sampled = 0;
        ChunkPos pos = chunk_of_voxel(place, level);
        tile_sample(&tile, &counting, &world.desc, SLICE_HOME, pos, NULL);
        tile_paint(&tile, pos.y, &chunk);
        ck_assert_int_ge(columns_sampled, CHUNK_AREA);
        ck_assert_int_lt(columns_sampled, CHUNK_AREA * 3 / 2);
    }
    test_land_destroy(&world);
}

TEST(some_columns_asked_for_alone_equal_those_columns_in_their_chunk)
{
    static Chunk whole, part;
    Generator *generator = generator_create(&(GeneratorDesc){.seed = 1, .version = 1}, &(Error){0});
    Sampler *for_wholes = sampler_create(generator_base_land(generator));
    Sampler *for_parts = sampler_create(generator_base_land(generator));
    VoxelPos spawn = voxel_of_point(generator_find_spawn(generator).position);
    Random random = {1};
    for (int i = 0; i < 1500; i++) {
        VoxelPos at = {spawn.x + random_between(&random, -9000, 9000), 0,
                       spawn.z + random_between(&random, -9000, 9000)};
        at.y = sampler_surface(for_wholes, at.x, at.z).height + random_between(&random, -40, 40);
        ChunkPos pos = chunk_of_voxel(at, i % 2 ? i / 2 % 4 : i / 2 % LEVEL_COUNT);
        ColumnSet columns = {0};
        for (int count = random_between(&random, 1, 4); count > 0; count--)
            columns.rows[random_between(&random, 0, 31)] |= 7U << random_between(&random, 0, 31);
        sampler_chunk(for_wholes, pos, &whole);
        sampler_columns(for_parts, pos, &columns, &part);
        for (int cell = 0; cell < CHUNK_VOLUME; cell += CHUNK_SIZE)
            if (column_set_has(&columns, cell / CHUNK_SIZE % CHUNK_SIZE, cell / CHUNK_AREA))
                REQUIRE(memcmp(&whole.material[cell], &part.material[cell], CHUNK_SIZE) == 0 &&
                            memcmp(&whole.shape[cell], &part.shape[cell], CHUNK_SIZE) == 0,
                        "case %d differs at level %d", i, pos.level);
    }
    sampler_destroy(for_parts);
    sampler_destroy(for_wholes);
    generator_destroy(generator);
}
