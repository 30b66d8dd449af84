#include "common/random.h"
#include "tests/support/edited_land.h"
#include "tests/support/test.h"

static Chunk generated, edited;

TEST_LOOP(after_any_edits_every_level_equals_a_rebuild_from_the_save, 3)
{
    static const size_t caches[] = {0, 4000, MIB};
    Random random = {_i};
    World *world = edited_world_open(caches[_i], NULL);
    VoxelPos spawn = edited_land()->spawn;
    // The origin is a corner of chunks of every level, in all eight octants.
    const VoxelPos sites[] = {{-10, -10, -10}, {spawn.x, spawn.y - 10, spawn.z}};
    Order *in_flight[16] = {0};
    for (int i = 0; i < 150; i++) {
        VoxelPos at = sites[i % 2];
        at.x += random_between(&random, -25, 25);
        at.y += random_between(&random, -25, 25);
        at.z += random_between(&random, -25, 25);
        int size = i % 5 ? 1 : random_between(&random, 2, 24);
        edited_fill(world, at, (VoxelPos){size, size, size},
                    (Material)random_between(&random, 0, 3));
        for (int level = i % 3; level < LEVEL_COUNT; level += 3) {
            Order **slot = &in_flight[random_next(&random) % COUNT_OF(in_flight)];
            order_release(*slot);
            *slot = world_order(world_home(world), chunk_of_voxel(at, level), i % 4 == 0);
        }
        world_update(world);
    }

    World *rebuilt = edited_world_open(MIB, NULL);
    MAP_EACH (slot, &edited_land()->saved)
        for (ChunkPos pos = chunk_of_key(slot->key); pos.level < LEVEL_COUNT;
             pos = chunk_parent(pos))
            REQUIRE(world_fetch(world, pos, NULL) == world_fetch(rebuilt, pos, NULL),
                    "level %d differs", pos.level);
    for (size_t i = 0; i < COUNT_OF(in_flight); i++)
        order_release(in_flight[i]);
    world_destroy(rebuilt);
    world_destroy(world);
}

TEST(undoing_all_edits_gives_back_the_generated_bytes)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos spawn = edited_land()->spawn;
    edited_fill(world, (VoxelPos){spawn.x - 40, spawn.y - 20, spawn.z - 40}, (VoxelPos){80, 80, 80},
                MATERIAL_BRICK);
    ck_assert_int_eq(world_cell(world, spawn, 5).material, MATERIAL_BRICK);
    world_fetch(world, chunk_of_voxel(spawn, LEVEL_COUNT - 1), NULL);
    edited_undo_all(world);
    ck_assert_uint_eq(world_edited_chunks(world), 0);
    for (int level = 0; level < LEVEL_COUNT; level++) {
        world_fetch(world, chunk_of_voxel(spawn, level), &edited);
        sampler_chunk(edited_land()->land.sampler, chunk_of_voxel(spawn, level), &generated);
        ck_assert(memcmp(&generated, &edited, sizeof edited) == 0);
    }
    world_destroy(world);
}

TEST(a_chunk_is_built_once_for_all_who_order_it)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos spawn = edited_land()->spawn;
    ChunkPos pos = chunk_of_voxel(spawn, 4);
    Order *first = world_order(world_home(world), pos, false);
    world_fetch(world, pos, NULL);
    world_fetch(world, pos, NULL);
    LevelStats stats = world_stats(world, 4);
    ck_assert(stats.builds == 1 && stats.misses == 1 && stats.hits == 2 && stats.bytes > 0);
    order_release(first);
    world_destroy(world);
}

TEST(work_that_nobody_wants_any_more_is_cancelled)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos spawn = edited_land()->spawn;
    order_release(world_order(world_home(world), chunk_of_voxel(spawn, 4), false));
    while (world_backlog(world) > 0)
        world_update(world);
    LevelStats stats = world_stats(world, 4);
    ck_assert(stats.builds == 0 && stats.cancelled == 1);
    world_destroy(world);
}

TEST(a_chunk_that_an_edit_overtook_serves_only_those_who_accept_an_old_one)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos spawn = edited_land()->spawn;
    Order *order = world_order(world_home(world), chunk_of_voxel(spawn, 1), false);
    edited_fill(world, spawn, (VoxelPos){1, 1, 1}, MATERIAL_BRICK);
    ck_assert_uint_eq(world_await(world, order)->revision, 0);
    order_release(order);
    order = world_order(world_home(world), chunk_of_voxel(spawn, 1), false);
    ck_assert_uint_eq(world_await(world, order)->revision, 1);
    order_release(order);

    edited_fill(world, spawn, (VoxelPos){2, 2, 2}, MATERIAL_BRICK);
    order = world_order_since(world_home(world), chunk_of_voxel(spawn, 1), 1, false);
    ck_assert(order_result(order) && order_result(order)->revision == 1);
    order_release(order);
    order = world_order_since(world_home(world), chunk_of_voxel(spawn, 1), 2, false);
    ck_assert_uint_eq(world_await(world, order)->revision, 2);
    order_release(order);
    world_destroy(world);
}

TEST(one_more_edit_in_a_town_reads_one_stack_again)
{
    for (int i = 0; i < 100; i++)
        edited_fill(NULL, edited_ground(i % 10 * 40, i / 10 * 40), (VoxelPos){5, 5, 5},
                    MATERIAL_BRICK);
    World *world = edited_world_open(MIB, NULL);
    world_settle(world);
    uint64_t before = world_digests(world);
    VoxelPos at = edited_ground(2, 2);
    edited_fill(world, at, (VoxelPos){1, 1, 1}, MATERIAL_AIR);
    for (int level = 0; level < LEVEL_COUNT; level++)
        world_fetch(world, chunk_of_voxel(at, level), NULL);
    world_settle(world);
    ck_assert_uint_eq(world_digests(world), before + 1);
    world_destroy(world);
}

// The streams refresh those chunks and no others.
TEST(an_edit_changes_only_the_ancestors_of_its_chunk_and_of_the_two_above_and_below)
{
    World *world = edited_world_open(MIB, NULL);
    Random random = {5};
    VoxelPos wood = {326272, 360, -198400};
    for (int edit = 0; edit < 60; edit++) {
        VoxelPos at = {wood.x + random_between(&random, 0, 15), random_between(&random, 256, 479),
                       wood.z + random_between(&random, 0, 15)};
        uint64_t hashes[4][16];
        for (int pass = 0; pass < 2; pass++) {
            for (int level = 1; level <= 3; level++) {
                for (int y = 0; y < 16 >> (level - 1); y++) {
                    ChunkPos pos = chunk_of_voxel(at, level);
                    pos.y = y;
                    uint64_t hash = world_fetch(world, pos, NULL);
                    int row = floor_shift(at.y, CHUNK_SHIFT);
                    bool near = (row - 1) >> level == y || (row + 1) >> level == y;
                    REQUIRE(pass == 0 || near || hash == hashes[level][y], "edit %d", edit);
                    hashes[level][y] = hash;
                }
            }
            if (pass == 0)
                edited_fill(world, at, (VoxelPos){16, CHUNK_SIZE - at.y % CHUNK_SIZE, 16},
                            (Material)random_between(&random, 0, 3));
        }
    }
    world_destroy(world);
}
