// The file that makes a big world quick to open changes nothing but the work done.
#include "common/paths.h"
#include "server/world/digest_file.h"
#include "tests/support/edited_land.h"
#include "tests/support/test.h"

#include <sys/stat.h>
#include <unistd.h>

#define FILE_NAME "world.db" DIGEST_FILE_SUFFIX

enum {
    POLES = 144,       // each in a stack of its own
    POLE_HEIGHT = 256, // so that there are enough chunks to be worth a file
};

typedef struct {
    uint64_t hash;    // of every coarse chunk with edits
    uint64_t digests; // that had to be made
} Opening;

static VoxelPos pole_foot(int i)
{
    VoxelPos foot = edited_ground(i % 12 * CHUNK_SIZE, i / 12 * CHUNK_SIZE);
    return (VoxelPos){foot.x & -8, foot.y - 3, foot.z & -8};
}

static void build_world(void)
{
    for (int i = 0; i < POLES; i++) {
        if (i % 16 == 0)
            edited_fill(NULL, pole_foot(i), (VoxelPos){8, 30, 8}, MATERIAL_AIR);
        edited_fill(NULL, pole_foot(i), (VoxelPos){1, POLE_HEIGHT, 1}, MATERIAL_BRICK);
    }
}

static Opening open_world(const char *file)
{
    World *world = edited_world_open(MIB, file);
    world_settle(world);
    Opening opening = {0};
    for (int i = 0; i < POLES; i++) {
        for (int level = 2; level < LEVEL_COUNT; level++) {
            ChunkPos pos = chunk_of_voxel(pole_foot(i), level);
            opening.hash = opening.hash * 3 + world_fetch(world, pos, NULL) +
                           (uint64_t)world_edit_error(world_home(world), pos).metres;
        }
    }
    opening.digests = world_digests(world);
    world_destroy(world);
    return opening;
}

static void check_opening(uint64_t hash, uint64_t digests)
{
    Opening opening = open_world(FILE_NAME);
    ck_assert_uint_eq(opening.hash, hash);
    ck_assert_uint_eq(opening.digests, digests);
}

TEST(it_spares_the_work_and_deleting_or_damaging_it_changes_nothing_else)
{
    build_world();
    uint64_t hash = open_world(NULL).hash;
    check_opening(hash, POLES);
    check_opening(hash, 0);
    ck_assert_int_eq(unlink(FILE_NAME), 0);
    check_opening(hash, POLES);

    Buffer file = {0};
    ck_assert(file_read(FILE_NAME, MIB, &file, &(Error){0}));
    size_t places[] = {9, 17, file.count / 2}; // the version, the land and a digest
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        file.items[places[i]] ^= 4;
        ck_assert(file_write(FILE_NAME, buffer_bytes(&file), 0600, &(Error){0}));
        file.items[places[i]] ^= 4;
        check_opening(hash, POLES);
    }
    ck_assert_int_eq(truncate(FILE_NAME, (off_t)file.count / 2), 0);
    check_opening(hash, POLES);
    check_opening(hash, 0);
    ARRAY_FREE(&file);

    ck_assert(unlink(FILE_NAME) == 0 && mkfifo(FILE_NAME, 0600) == 0);
    check_opening(hash, POLES);
}

TEST(one_that_is_out_of_date_serves_for_the_stacks_that_are_unchanged)
{
    build_world();
    uint64_t before = open_world(FILE_NAME).hash;
    edited_fill(NULL, pole_foot(5), (VoxelPos){8, 60, 8}, MATERIAL_GOLD);
    edited_fill(NULL, pole_foot(6), (VoxelPos){1, POLE_HEIGHT, 1}, MATERIAL_AIR);
    uint64_t after = open_world(NULL).hash;
    ck_assert_uint_ne(before, after);
    check_opening(after, 2);
}

TEST(a_small_world_gets_none)
{
    edited_fill(NULL, pole_foot(0), (VoxelPos){400, 1, 400}, MATERIAL_BRICK);
    World *world = edited_world_open(MIB, FILE_NAME);
    world_settle(world);
    world_destroy(world);
    ck_assert(!path_exists(FILE_NAME));
}

// If this fails, files from before the change would give other cells than no file does.
TEST(a_change_to_the_digests_comes_with_a_new_version)
{
    build_world();
    edited_fill(NULL, pole_foot(20), (VoxelPos){50, 5, 50}, MATERIAL_WATER);
    edited_fill(NULL, pole_foot(80), (VoxelPos){70, 50, 70}, MATERIAL_AIR);
    World *world = edited_world_open(MIB, FILE_NAME);
    world_settle(world);
    world_destroy(world);
    uint64_t hash = open_world(FILE_NAME).hash;
    ck_assert_msg(DIGEST_VERSION == 1 && hash == 0xfc33a0de8a79868aU,
                  "raise DIGEST_VERSION, and note it here with %#lx", (unsigned long)hash);
}
