#include "common/world_height.h"
#include "server/world/footing.h"
#include "tests/support/edited_land.h"
#include "tests/support/test.h"

// From whole chunks, voxel by voxel.
static int32_t top_by_search(int32_t x, int32_t z)
{
    static Chunk chunk;
    for (VoxelPos voxel = {x, world_end_y() - 1, z};; voxel.y--) {
        if (voxel.y % CHUNK_SIZE == CHUNK_SIZE - 1 || voxel.y % CHUNK_SIZE == -1)
            edited_voxels(chunk_of_voxel(voxel, 0), &chunk);
        if (chunk.material[cell_index_of_voxel(voxel, 0)] != MATERIAL_AIR)
            return voxel.y + 1;
    }
}

TEST(the_top_of_a_column_is_its_highest_voxel_on_land_trees_and_water)
{
    World *world = edited_world_open(MIB, NULL);
    Sampler *sampler = edited_land()->land.sampler;
    Random random = {1};
    int bare = 0, wooded = 0, flooded = 0;
    for (int i = 0; i < 300; i++) {
        int spread = i % 2 ? 100 : 20000;
        VoxelPos at = edited_ground(random_between(&random, -spread, spread),
                                    random_between(&random, -spread, spread));
        int32_t top = world_top(world_home(world), at.x, at.z);
        ck_assert_int_eq(top, top_by_search(at.x, at.z));
        Surface surface = sampler_surface(sampler, at.x, at.z);
        bool wet = surface.from_above == MATERIAL_WATER;
        bare += top == surface.height;
        wooded += top > surface.height && !wet;
        flooded += wet;
    }
    ck_assert_msg(bare > 5 && wooded > 5 && flooded > 5, "%d, %d, %d", bare, wooded, flooded);
    world_destroy(world);
}

TEST(the_top_of_a_column_follows_edits)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos at = edited_ground(0, 0);
    edited_fill(world, (VoxelPos){at.x, at.y - 40, at.z}, (VoxelPos){1, 100, 1}, MATERIAL_AIR);
    ck_assert_int_le(world_top(world_home(world), at.x, at.z), at.y - 40);
    edited_fill(world, (VoxelPos){at.x, at.y + 500, at.z}, (VoxelPos){1, 1, 1}, MATERIAL_BRICK);
    ck_assert_int_eq(world_top(world_home(world), at.x, at.z), at.y + 501);
    world_destroy(world);
}
