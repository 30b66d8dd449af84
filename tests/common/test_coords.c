#include "common/coords.h"
#include "common/random.h"
#include "tests/support/test.h"

static VoxelPos random_voxel(Random *random)
{
    return (VoxelPos){random_between(random, WORLD_MIN_X, WORLD_END_X - 1),
                      random_between(random, WORLD_MIN_Y, WORLD_END_Y - 1),
                      random_between(random, WORLD_MIN_Z, WORLD_END_Z - 1)};
}

TEST(negative_coordinates_divide_by_flooring)
{
    ChunkPos pos = chunk_of_voxel((VoxelPos){-1, -32, -33}, 0);
    ck_assert(pos.x == -1 && pos.y == -1 && pos.z == -2);
    ck_assert_int_eq(cell_index_of_voxel((VoxelPos){-1, -32, -33}, 0), cell_index(31, 0, 31));
    ck_assert_int_eq(voxel_of_point((Point){-0.25, 0, 0}).x, -1);
}

TEST(descending_from_the_root_finds_the_chunk_that_holds_a_voxel)
{
    Random random = {1};
    for (int i = 0; i < 2000; i++) {
        VoxelPos voxel = random_voxel(&random);
        ChunkPos target = chunk_of_voxel(voxel, 0);
        for (ChunkPos at = CHUNK_ROOT; at.level > 0;) {
            at = chunk_child(at, chunk_octant_below(target, at.level));
            REQUIRE(box_contains(chunk_box(at), voxel), "lost at level %d", at.level);
            REQUIRE(box_contains(chunk_box(chunk_of_key(chunk_key(at))), voxel), "bad key");
        }
        VoxelPos back = chunk_voxel_at(target, cell_index_of_voxel(voxel, 0));
        REQUIRE(memcmp(&back, &voxel, sizeof voxel) == 0, "the index does not lead back");
    }
}

TEST(the_world_ends_at_its_borders)
{
    ck_assert(chunk_in_world((ChunkPos){-32768, -32, 16383, 0}));
    ck_assert(!chunk_in_world((ChunkPos){32768, 0, 0, 0}));
    ck_assert(!chunk_in_world((ChunkPos){0, 64, 0, 0}));
    ck_assert(!chunk_in_world((ChunkPos){INT32_MAX, 0, INT32_MIN, 3}));
    ck_assert(!chunk_in_world((ChunkPos){0, 0, 0, LEVEL_COUNT}));
}
