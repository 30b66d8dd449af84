#include "common/clock.h"
#include "common/map.h"
#include "common/random.h"
#include "proto/codec.h"
#include "server/store/overrides.h"
#include "server/world/overlay.h"
#include "server/world/world.h"
#include "tests/support/test.h"

#include <math.h>

static Generator *generator;
static Sampler *sampler;
static Codec *codec;
static OverridesCodec *overrides_codec;
static Map saved; // what a save would hold: overrides by chunk
static uint64_t revision;
static VoxelPos spawn;
static Chunk generated, edited;

static World *open_world(size_t cache_bytes)
{
    if (!generator) {
        generator = generator_create(&(GeneratorDesc){.seed = 1, .version = 1}, &(Error){0});
        sampler = sampler_create(generator);
        codec = codec_create();
        overrides_codec = overrides_codec_create();
        spawn = voxel_of_point(generator_find_spawn(generator).position);
    }
    World *world = world_create(cache_bytes);
    MAP_EACH (slot, &saved)
        world_edit(world, chunk_of_key(slot->key), slot->value, 0);
    ck_assert(world_start(world, generator, 2, NULL, &(Error){0}));
    return world;
}

static void fill_chunk(World *world, ChunkPos pos, VoxelBox box, Material material)
{
    sampler_chunk(sampler, pos, &generated);
    edited = generated;
    Blob *overrides = map_remove(&saved, chunk_key(pos));
    if (overrides)
        ck_assert(overrides_apply(overrides_codec, blob_bytes(overrides), &edited));
    blob_release(overrides);
    for (int i = 0; i < CHUNK_VOLUME; i++)
        if (box_contains(box, chunk_voxel_at(pos, i)))
            edited.material[i] = material;
    overrides = overrides_encode(overrides_codec, &generated, &edited);
    if (overrides)
        map_put(&saved, chunk_key(pos), overrides);
    world_edit(world, pos, overrides, ++revision);
}

static void fill(World *world, VoxelPos min, VoxelPos size, Material material)
{
    VoxelBox box = {min, {min.x + size.x - 1, min.y + size.y - 1, min.z + size.z - 1}};
    ChunkPos first = chunk_of_voxel(box.min, 0);
    ChunkPos last = chunk_of_voxel(box.max, 0);
    for (int z = first.z; z <= last.z; z++)
        for (int x = first.x; x <= last.x; x++)
            for (int y = first.y; y <= last.y; y++)
                fill_chunk(world, (ChunkPos){x, y, z, 0}, box, material);
}

static const Encoded *await(World *world, const Order *order)
{
    while (!order_result(order))
        if (!world_update(world))
            clock_sleep(1e-4);
    return order_result(order);
}

// Decodes the chunk into `edited`.
static uint64_t fetch(World *world, ChunkPos pos)
{
    Order *order = world_order(world, pos, false);
    const Encoded *chunk = await(world, order);
    REQUIRE(codec_decode(codec, blob_bytes(chunk->payload), &edited), "a bad payload");
    uint64_t hash = chunk->hash;
    order_release(order);
    return hash;
}

static Cell cell_at(World *world, VoxelPos voxel, int level)
{
    fetch(world, chunk_of_voxel(voxel, level));
    return chunk_cell(&edited, cell_index_of_voxel(voxel, level));
}

// The top of the highest solid within 100 m and a few cells of a voxel, as a level has it.
static double top_near(World *world, VoxelPos voxel, int level)
{
    int size = 1 << level;
    int y = MIN(voxel.y + 100 + 2 * size, WORLD_END_Y - 1);
    for (y = floor_shift(y, level) * size;; y -= size) {
        int filled = cell_fill(cell_at(world, (VoxelPos){voxel.x, y, voxel.z}, level));
        if (filled > 0)
            return y + (double)size * filled / FILL_STEPS;
    }
}

static VoxelPos on_ground(int east, int south)
{
    int32_t x = spawn.x + east;
    int32_t z = spawn.z + south;
    return (VoxelPos){x, sampler_surface(sampler, x, z).height, z};
}

TEST_LOOP(after_any_edits_every_level_equals_a_rebuild_from_the_save, 3)
{
    static const size_t caches[] = {0, 4000, MIB};
    Random random = {_i};
    World *world = open_world(caches[_i]);
    // The origin is a corner of chunks of every level, in all eight octants.
    const VoxelPos sites[] = {{-10, -10, -10}, {spawn.x, spawn.y - 10, spawn.z}};
    Order *in_flight[16] = {0};
    for (int i = 0; i < 150; i++) {
        VoxelPos at = sites[i % 2];
        at.x += random_between(&random, -25, 25);
        at.y += random_between(&random, -25, 25);
        at.z += random_between(&random, -25, 25);
        int size = i % 5 ? 1 : random_between(&random, 2, 24);
        fill(world, at, (VoxelPos){size, size, size}, (Material)random_between(&random, 0, 3));
        for (int level = i % 3; level < LEVEL_COUNT; level += 3) {
            Order **slot = &in_flight[random_next(&random) % COUNT_OF(in_flight)];
            order_release(*slot);
            *slot = world_order(world, chunk_of_voxel(at, level), i % 4 == 0);
        }
        world_update(world);
    }

    World *rebuilt = open_world(MIB);
    MAP_EACH (slot, &saved)
        for (ChunkPos pos = chunk_of_key(slot->key); pos.level < LEVEL_COUNT;
             pos = chunk_parent(pos))
            REQUIRE(fetch(world, pos) == fetch(rebuilt, pos), "level %d differs", pos.level);
    for (size_t i = 0; i < COUNT_OF(in_flight); i++)
        order_release(in_flight[i]);
    world_destroy(rebuilt);
    world_destroy(world);
}

TEST(undoing_all_edits_gives_back_the_generated_bytes)
{
    World *world = open_world(MIB);
    fill(world, (VoxelPos){spawn.x - 40, spawn.y - 20, spawn.z - 40}, (VoxelPos){80, 80, 80},
         MATERIAL_BRICK);
    ck_assert_int_eq(cell_at(world, spawn, 5).material, MATERIAL_BRICK);
    fetch(world, chunk_of_voxel(spawn, LEVEL_COUNT - 1));
    MAP_EACH (slot, &saved)
        world_edit(world, chunk_of_key(slot->key), NULL, ++revision);
    ck_assert_uint_eq(world_edited_chunks(world), 0);
    for (int level = 0; level < LEVEL_COUNT; level++) {
        fetch(world, chunk_of_voxel(spawn, level));
        sampler_chunk(sampler, chunk_of_voxel(spawn, level), &generated);
        ck_assert(memcmp(&generated, &edited, sizeof edited) == 0);
    }
    world_destroy(world);
}

TEST(a_thin_tower_stands_unbroken_at_every_level_that_it_outgrows)
{
    World *world = open_world(MIB);
    VoxelPos foot = on_ground(3, 3);
    fill(world, foot, (VoxelPos){1, 600, 1}, MATERIAL_BRICK);
    for (int level = 1; level <= 7; level++) {
        for (int up = 2 << level; up < 600 - (1 << level); up += 1 << level) {
            Cell cell = cell_at(world, (VoxelPos){foot.x, foot.y + up, foot.z}, level);
            REQUIRE(cell.material == MATERIAL_BRICK && cell.shape == 0, "level %d, %d m up", level,
                    up);
        }
        VoxelPos tip = {foot.x, foot.y + 600, foot.z};
        ck_assert(fabs(top_near(world, tip, level) - tip.y) <= 1 << level);
    }
    world_destroy(world);
}

TEST(a_stray_block_shows_to_level_two_and_costs_the_coarser_levels_nothing)
{
    World *world = open_world(MIB);
    VoxelPos block = {spawn.x, WORLD_END_Y - 5, spawn.z};
    uint64_t before = fetch(world, chunk_of_voxel(block, 8));
    fill(world, block, (VoxelPos){1, 1, 1}, MATERIAL_BRICK);
    for (int level = 0; level < 6; level++)
        ck_assert_int_eq(cell_at(world, block, level).material,
                         level <= 2 ? MATERIAL_BRICK : MATERIAL_AIR);
    ck_assert_uint_eq(fetch(world, chunk_of_voxel(block, 8)), before);
    ck_assert_uint_eq(world_stats(world, 8).builds, 1);
    world_destroy(world);
}

TEST(one_block_placed_or_dug_does_not_move_the_far_ground)
{
    World *plain = open_world(MIB);
    World *world = open_world(MIB);
    for (int i = 0; i < 60; i++) {
        VoxelPos at = on_ground(i % 8 * 301, i / 8 * 299);
        at.y -= i % 2;
        fill(world, at, (VoxelPos){1, 1, 1}, i % 2 ? MATERIAL_AIR : MATERIAL_BRICK);
        for (int level = 3; level <= 8; level++) {
            double moved = fabs(top_near(world, at, level) - top_near(plain, at, level));
            REQUIRE(moved <= (level < 6 ? 4 : 0), "edit %d moved level %d by %g m", i, level,
                    moved);
        }
    }
    world_destroy(world);
    world_destroy(plain);
}

TEST(a_quarry_shows_from_afar)
{
    World *world = open_world(MIB);
    VoxelPos centre = on_ground(0, 0);
    fill(world, (VoxelPos){centre.x - 48, centre.y - 70, centre.z - 48}, (VoxelPos){96, 200, 96},
         MATERIAL_AIR);
    for (int level = 1; level <= 5; level++)
        ck_assert_double_lt(top_near(world, centre, level), centre.y - 60);
    world_destroy(world);
}

TEST(a_chunk_is_built_once_for_all_who_order_it)
{
    World *world = open_world(MIB);
    ChunkPos pos = chunk_of_voxel(spawn, 4);
    Order *first = world_order(world, pos, false);
    fetch(world, pos);
    fetch(world, pos);
    LevelStats stats = world_stats(world, 4);
    ck_assert(stats.builds == 1 && stats.misses == 1 && stats.hits == 2 && stats.bytes > 0);
    order_release(first);
    world_destroy(world);
}

TEST(work_that_nobody_wants_any_more_is_cancelled)
{
    World *world = open_world(MIB);
    order_release(world_order(world, chunk_of_voxel(spawn, 4), false));
    while (world_backlog(world) > 0)
        world_update(world);
    LevelStats stats = world_stats(world, 4);
    ck_assert(stats.builds == 0 && stats.cancelled == 1);
    world_destroy(world);
}

TEST(an_order_overtaken_by_an_edit_never_enters_the_cache)
{
    World *world = open_world(MIB);
    Order *order = world_order(world, chunk_of_voxel(spawn, 1), false);
    fill(world, spawn, (VoxelPos){1, 1, 1}, MATERIAL_BRICK);
    ck_assert_uint_eq(await(world, order)->revision, 0);
    ck_assert_uint_eq(world_stats(world, 1).chunks, 0);
    order_release(order);
    world_destroy(world);
}

TEST(a_coarse_chunk_builds_finer_ones_only_where_there_are_edits)
{
    World *world = open_world(0);
    fill(world, (VoxelPos){0, 1920, 0}, (VoxelPos){32, 32, 32}, MATERIAL_BRICK);
    Overlay overlay = {0};
    MAP_EACH (slot, &saved)
        overlay_put(&overlay, chunk_of_key(slot->key), slot->value, 1);
    Builder *builder = builder_create(generator);
    builder_chunk(builder, NULL, (ChunkPos){1, 0, 0, 8});
    ck_assert_uint_eq(builder_generated(builder, 0) + builder_generated(builder, 7), 0);

    OverlayNode *snapshot = overlay_snapshot(&overlay, (ChunkPos){0, 0, 0, 8});
    builder_chunk(builder, snapshot, (ChunkPos){0, 0, 0, 8});
    for (int level = 0; level < 6; level++)
        ck_assert_uint_eq(builder_generated(builder, level), 1);
    overlay_release(snapshot);
    builder_destroy(builder);
    overlay_free(&overlay);
    world_destroy(world);
}
