// What the coarse levels make of edits.
#include "tests/support/edited_land.h"
#include "tests/support/level_judge.h"
#include "tests/support/test.h"

#include <math.h>

enum {
    SCENE_SIDE = JUDGED_ALIGNMENT,
    SCENE_HEIGHT = 3 * JUDGED_ALIGNMENT,
    SCENE_EDITS = 9,
};

typedef enum {
    SCENE_WOOD,
    SCENE_CAVE,
    SCENE_COAST,
    SCENE_SLOPE,
    SCENE_KINDS,
} SceneKind;

static bool suits(const TestLand *land, VoxelPos place, SceneKind kind)
{
    Column here = test_land_column(land, place.x, place.z);
    Column there = test_land_column(land, place.x + 40, place.z + 40);
    switch (kind) {
    case SCENE_WOOD:
        return here.tree_chance > TREE_CHANCE_FULL / 2;
    case SCENE_CAVE:
        return here.caves[0].ceiling - here.caves[0].floor > 5;
    case SCENE_COAST:
        return here.height > 0 && there.height < 0;
    default:
        return here.height > 0 && here.height < 1700 && abs(here.height - there.height) > 30;
    }
}

static VoxelBox find_scene(Random *random, SceneKind kind, int32_t *ground)
{
    const TestLand *land = &edited_land()->land;
    VoxelPos place;
    do {
        place = test_land_any_place(land, random);
        place.x = (place.x & -SCENE_SIDE) + 44;
        place.z = (place.z & -SCENE_SIDE) + 44;
    } while (!suits(land, place, kind));
    *ground = test_land_column(land, place.x, place.z).height;
    VoxelPos min = {place.x & -SCENE_SIDE, (*ground & -SCENE_SIDE) - SCENE_SIDE,
                    place.z & -SCENE_SIDE};
    return (VoxelBox){min,
                      {min.x + SCENE_SIDE - 1, min.y + SCENE_HEIGHT - 1, min.z + SCENE_SIDE - 1}};
}

// Returns the box that it filled.
static VoxelBox edit_at_random(World *world, Random *random, VoxelBox scene, int32_t ground,
                               Material material)
{
    int widest = random_next(random) % 3 ? SCENE_SIDE : 4;
    VoxelPos size = {random_between(random, 1, widest), random_between(random, 1, 70),
                     random_between(random, 1, widest)};
    if (material != MATERIAL_AIR && widest == SCENE_SIDE)
        size.y = random_between(random, 1, 8);
    VoxelPos min = {scene.min.x + random_between(random, 0, SCENE_SIDE - size.x),
                    ground + random_between(random, -60, 20),
                    scene.min.z + random_between(random, 0, SCENE_SIDE - size.z)};
    edited_fill(world, min, size, material);
    return (VoxelBox){min, {min.x + size.x - 1, min.y + size.y - 1, min.z + size.z - 1}};
}

static void read_voxels(void *world, ChunkPos pos, Chunk *chunk)
{
    (void)world;
    edited_voxels(pos, chunk);
}

static void read_cells(void *world, ChunkPos pos, Chunk *chunk)
{
    world_fetch(world, pos, chunk);
}

static void read_generated(void *world, ChunkPos pos, Chunk *chunk)
{
    (void)world;
    sampler_chunk(edited_land()->land.sampler, pos, chunk);
}

static void judge_scene(World *world, Random *random, SceneKind kind, Findings *findings)
{
    static const Material materials[] = {MATERIAL_AIR, MATERIAL_BRICK,     MATERIAL_WATER,
                                         MATERIAL_AIR, MATERIAL_GLASS_RED, MATERIAL_STONE};
    int32_t ground;
    VoxelBox scene = find_scene(random, kind, &ground), emptied[SCENE_EDITS + 1];
    Trial trial = {read_voxels, read_cells, read_generated, world, emptied, 0};
    // It starts with a clearing that is wide enough for the coarsest cells.
    if (random_next(random) % 2) {
        VoxelBox *box = &emptied[trial.emptied_count++];
        *box = scene;
        box->min.y = ground + random_between(random, -70, 15);
        box->max.y -= CHUNK_SIZE;
        edited_fill(world, box->min,
                    (VoxelPos){SCENE_SIDE, box->max.y - box->min.y + 1, SCENE_SIDE}, MATERIAL_AIR);
    }
    for (int i = 0; i < SCENE_EDITS; i++) {
        Material material = materials[random_next(random) % COUNT_OF(materials)];
        emptied[trial.emptied_count] = edit_at_random(world, random, scene, ground, material);
        trial.emptied_count += material == MATERIAL_AIR;
    }
    judge_levels(&trial, scene, findings);
    edited_undo_all(world);
}

// FARFIELD_SCENES=N judges more of them.
TEST(every_level_agrees_with_its_voxels_after_digs_fills_and_floods)
{
    const char *asked = getenv("FARFIELD_SCENES");
    long scenes = asked ? strtol(asked, NULL, 10) : 2L * SCENE_KINDS;
    World *world = edited_world_open(MIB, NULL);
    Findings found = {0};
    for (long i = 0; i < scenes; i++)
        judge_scene(world, &(Random){i}, i % SCENE_KINDS, &found);
    ck_assert_msg(found.phantoms > 100 && found.towers > 100 && found.roofs > 100 &&
                      found.pools > 100 && found.unknowable * 1000 < found.emptied,
                  "%d emptied, %d phantoms, %d unknowable, %d towers, %d roofs, %d pools",
                  found.emptied, found.phantoms, found.unknowable, found.towers, found.roofs,
                  found.pools);
    world_destroy(world);
}

static VoxelPos moved(VoxelPos voxel, int east, int up, int south)
{
    return (VoxelPos){voxel.x + east, voxel.y + up, voxel.z + south};
}

static double top_near(World *world, VoxelPos voxel, int level)
{
    return world_top_under(world, moved(voxel, 0, 100 + (2 << level), 0), level).y;
}

TEST(a_thin_tower_stands_unbroken_at_every_level_that_it_outgrows)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos foot = edited_ground(3, 3);
    edited_fill(world, foot, (VoxelPos){1, 600, 1}, MATERIAL_BRICK);
    for (int level = 1; level <= 9; level++) {
        for (int up = 0; up < 600 - (1 << level); up += 1 << level) {
            Cell cell = world_cell(world, moved(foot, 0, up, 0), level);
            REQUIRE(cell.material == MATERIAL_BRICK && cell.shape == 0, "level %d, %d m up", level,
                    up);
        }
        VoxelPos tip = moved(foot, 0, 600, 0);
        ck_assert(fabs(top_near(world, tip, level) - tip.y) <= (1 << level) / 32.0);
    }
    world_destroy(world);
}

TEST(a_stray_block_shows_to_level_two_and_costs_the_coarser_levels_nothing)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos block = edited_land()->spawn;
    block.y = WORLD_END_Y - 5;
    edited_fill(world, moved(block, 0, -100, 0), (VoxelPos){1, 1, 1}, MATERIAL_BRICK);
    uint64_t before = world_fetch(world, chunk_of_voxel(block, 8), NULL);
    edited_fill(world, block, (VoxelPos){1, 1, 1}, MATERIAL_BRICK);
    for (int level = 0; level < 6; level++)
        ck_assert_int_eq(world_cell(world, block, level).material,
                         level <= 2 ? MATERIAL_BRICK : MATERIAL_AIR);
    ck_assert_uint_eq(world_fetch(world, chunk_of_voxel(block, 8), NULL), before);
    ck_assert_uint_eq(world_stats(world, 8).builds, 1);
    world_destroy(world);
}

TEST(one_block_placed_or_dug_does_not_move_the_far_ground)
{
    World *plain = edited_world_open(MIB, NULL);
    World *world = edited_world_open(MIB, NULL);
    for (int i = 0; i < 60; i++) {
        VoxelPos at = moved(edited_ground(i % 8 * 301, i / 8 * 299), 0, -(i % 2), 0);
        edited_fill(world, at, (VoxelPos){1, 1, 1}, i % 2 ? MATERIAL_AIR : MATERIAL_BRICK);
        for (int level = 3; level < LEVEL_COUNT; level++) {
            double change = fabs(top_near(world, at, level) - top_near(plain, at, level));
            REQUIRE(change <= (level < 6 ? 2 : 0), "edit %d moved level %d by %g m", i, level,
                    change);
        }
    }
    world_destroy(world);
    world_destroy(plain);
}

TEST(a_quarry_has_its_true_floor_at_every_level_that_it_is_wider_than)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos centre = edited_ground(0, 0);
    centre = (VoxelPos){(centre.x & -256) + 128, 37, (centre.z & -256) + 128};
    edited_fill(world, moved(centre, -130, 0, -130), (VoxelPos){260, 400, 260}, MATERIAL_AIR);
    for (int level = 1; level <= 8; level++) {
        TestTop top = world_top_under(world, moved(centre, 0, 399, 0), level);
        ck_assert_double_le(fabs(top.y - centre.y), (1 << level) / 32.0);
        ck_assert_int_eq(top.cell.material, MATERIAL_STONE);
    }
    world_destroy(world);
}

// Over the open sea, where the origin is, and over a quay.
TEST_LOOP(a_bridge_is_never_a_wall_and_a_hall_keeps_its_roof, 6)
{
    World *world = edited_world_open(MIB, NULL);
    ck_assert_int_lt(sampler_surface(edited_land()->land.sampler, 0, 0).height, -10);
    int height = (int[]){7, 30, 45, 63, 30, 45}[_i];
    if (_i >= 4)
        edited_fill(world, (VoxelPos){0, 0, 0}, (VoxelPos){400, 3, 190}, MATERIAL_SAND);
    edited_fill(world, (VoxelPos){0, height, 70}, (VoxelPos){400, 1, 6}, MATERIAL_PLANKS);
    edited_fill(world, (VoxelPos){0, 0, 200}, (VoxelPos){200, height, 200}, MATERIAL_MARBLE);
    edited_fill(world, (VoxelPos){1, 0, 201}, (VoxelPos){198, height, 198}, MATERIAL_AIR);
    edited_fill(world, (VoxelPos){0, height, 200}, (VoxelPos){200, 1, 200}, MATERIAL_ROOF_TILE);
    for (int level = 1; level <= 6; level++) {
        int size = 1 << level;
        TestTop deck = world_top_under(world, (VoxelPos){200, 200, 72}, level);
        ck_assert_int_eq(deck.cell.material, MATERIAL_PLANKS);
        ck_assert_double_lt(fabs(deck.y - (height + 1)), size);
        double solid = 0;
        for (int y = 0; y <= height; y += size)
            solid += cell_fill(world_cell(world, (VoxelPos){200, y, 72}, level)) * size / 16.0;
        REQUIRE(solid <= MAX(0.7 * height, size / 8.0), "%g m are solid at level %d", solid, level);

        for (int x = 0; x < 192; x += 37) {
            TestTop roof = world_top_under(world, (VoxelPos){x, 200, 300}, level);
            ck_assert_int_eq(roof.cell.material, MATERIAL_ROOF_TILE);
            ck_assert_double_le(fabs(roof.y - (height + 1)), size / 32.0);
        }
    }
    world_destroy(world);
}

TEST(a_buried_mine_and_an_undone_edit_do_not_show_and_a_hut_does)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos ground = edited_ground(0, 0), mine = moved(ground, 0, -50, 0);
    edited_fill(world, mine, (VoxelPos){40, 12, 40}, MATERIAL_BRICK);
    edited_fill(world, moved(mine, 1, 1, 1), (VoxelPos){38, 10, 38}, MATERIAL_AIR);
    world_settle(world);
    for (int level = 0; level < ROOT_LEVEL; level++)
        ck_assert_int_eq(world_edit_error(world_home(world), chunk_of_voxel(mine, level)).metres,
                         0);
    ck_assert_uint_eq(world_error_epoch(world), 0);

    edited_fill(world, ground, (VoxelPos){3, 6, 3}, MATERIAL_BRICK);
    ck_assert(!world_edit_error(world_home(world), chunk_of_voxel(ground, 4)).settled);
    world_settle(world);
    uint64_t epoch = world_error_epoch(world);
    ck_assert_uint_gt(epoch, 0);
    for (int level = 1; level < LEVEL_COUNT; level++) {
        EditError error = world_edit_error(world_home(world), chunk_of_voxel(ground, level));
        ck_assert_int_eq(error.metres, level <= 4 ? 1 << level : 6);
    }
    ck_assert_int_eq(
        world_edit_error(world_home(world), chunk_of_voxel(moved(ground, 0, 300, 0), 2)).metres, 0);

    edited_undo_all(world);
    world_settle(world);
    ck_assert_uint_gt(world_error_epoch(world), epoch);
    ck_assert_int_eq(world_edit_error(world_home(world), chunk_of_voxel(ground, 4)).metres, 0);
    world_destroy(world);
}
