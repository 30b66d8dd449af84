// The land as bodies meet it, against the voxels themselves.
#include "common/random.h"
#include "server/store/overrides.h"
#include "server/world/obstacles.h"
#include "tests/support/edited_land.h"
#include "tests/support/test.h"

static void assert_true_to_world(LandProbe land, World *world, ChunkPos pos)
{
    static Chunk chunk;
    world_fetch(world, pos, &chunk);
    VoxelPos origin = chunk_origin(pos);
    for (int i = 0; i < CHUNK_VOLUME; i++) {
        VoxelPos voxel = {origin.x + i % CHUNK_SIZE, origin.y + i / CHUNK_SIZE % CHUNK_SIZE,
                          origin.z + i / CHUNK_AREA};
        Material material = chunk.material[cell_index_of_voxel(voxel, 0)];
        REQUIRE(land.space_at(land.context, voxel) == space_of_material(material), "at %d", i);
    }
}

static void tell_obstacles(void *context, WorldSlice *slice, ChunkPos pos,
                           const VoxelChange *changes, size_t count)
{
    obstacles_edit(context, slice, pos, changes, count);
}

TEST(they_follow_edits_that_are_listed_and_those_that_are_not)
{
    static const Material materials[] = {MATERIAL_AIR, MATERIAL_WATER, MATERIAL_BRICK};
    World *world = edited_world_open(MIB, NULL);
    Obstacles *obstacles = obstacles_create();
    ChunkPos pos = chunk_of_voxel(edited_ground(0, 0), 0);
    OverridesCodec *codec = overrides_codec_create();
    Random dice = {1};
    Run runs[60];
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        assert_true_to_world(obstacles_land(obstacles, world_home(world)), world, pos);
        runs[i] = (Run){(uint16_t)(i * 541), 1, materials[random_between(&dice, 0, 2)]};
        ChunkUpdate update = {.chunk = {pos, 0},
                              .overrides = overrides_pack(codec, &(Runs){runs, i + 1, i + 1}),
                              .changes =
                                  i % 7 ? &(VoxelChange){runs[i].start, runs[i].material} : NULL,
                              .change_count = 1};
        world_edit(world, (ChunkUpdates){&update, 1}, i + 1,
                   (EditListener){tell_obstacles, obstacles});
        blob_release(update.overrides);
    }
    overrides_codec_destroy(codec);
    obstacles_destroy(obstacles);
    world_destroy(world);
}

TEST_LOOP(land_that_is_left_to_the_workers_is_unknown_until_they_have_built_it, 2)
{
    World *world = edited_world_open(MIB, NULL);
    Obstacles *obstacles = obstacles_create();
    VoxelPos ground = edited_ground(0, 0);
    LandProbe land = obstacles_built_land(obstacles, world_home(world));
    if (_i)
        obstacles_foresee(obstacles, world_home(world), (VoxelBox){ground, ground});
    else
        ck_assert_int_eq(land.space_at(land.context, ground), SPACE_UNKNOWN);
    while (world_backlog(world) > 0)
        world_update(world);
    land = obstacles_built_land(obstacles, world_home(world));
    ck_assert_int_ne(land.space_at(land.context, ground), SPACE_UNKNOWN);
    assert_true_to_world(land, world, chunk_of_voxel(ground, 0));
    obstacles_destroy(obstacles);
    world_destroy(world);
}
