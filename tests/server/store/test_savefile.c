#include "common/paths.h"
#include "server/store/savefile.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static void make_world(void)
{
    Saved *saved = saved_open();
    saved_fill(saved, "builder", (VoxelBox){{0, SKY, 0}, {99, SKY, 99}}, MATERIAL_BRICK);
    store_put_player(saved->store, &(PlayerRecord){.name = "builder"});
    saved_close(saved);
}

static void assert_refused(StoreDesc desc, const char *cause)
{
    uint64_t before = folder_digest();
    Error error;
    ck_assert_ptr_null(saved_try_open(desc, &error));
    ASSERT_CONTAINS(error.message, SAVE_PATH);
    ASSERT_CONTAINS(error.message, cause);
    ck_assert_msg(folder_digest() == before, "the folder changed");
}

static const struct {
    const char *sql, *cause;
} alterations[] = {
    {"PRAGMA application_id = 5", "another program's SQLite database"},
    {"PRAGMA user_version = 99", "save format 99 is newer"},
    {"UPDATE world SET value = 99 WHERE key = 'generator'", "version 99"},
    {"DELETE FROM world WHERE key = 'seed'", "damaged"},
    {"UPDATE world SET value = 1e300 WHERE key = 'spawn_x'", "damaged"},
    {"UPDATE players SET key = x'01'", "the record of player 'builder'"},
    {"DROP TABLE changes", "damaged"},
};

TEST_LOOP(a_file_that_cannot_be_trusted_is_refused_untouched, COUNT_OF(alterations))
{
    make_world();
    sql_run(SAVE_PATH, alterations[_i].sql);
    assert_refused((StoreDesc){0}, alterations[_i].cause);
}

TEST(a_foreign_file_is_refused_untouched)
{
    Error error;
    ck_assert(file_write(SAVE_PATH, (Bytes){(const uint8_t *)"notes\n", 6}, 0644, &error));
    assert_refused((StoreDesc){0}, "not a Farfield world");
}

TEST(a_ruined_page_is_refused_untouched)
{
    make_world();
    ruin_page(SAVE_PATH, "SELECT rootpage FROM sqlite_schema WHERE name = 'changes'");
    assert_refused((StoreDesc){0}, "damaged");
}

TEST(a_truncated_file_is_refused_untouched)
{
    make_world();
    ck_assert_int_eq(truncate(SAVE_PATH, 20000), 0);
    assert_refused((StoreDesc){0}, "damaged");
}

TEST(a_read_only_file_is_refused_untouched)
{
    make_world();
    chmod(SAVE_PATH, 0444);
    assert_refused((StoreDesc){0}, "read-only");
}

TEST(a_contradicting_seed_is_refused_untouched)
{
    make_world();
    assert_refused((StoreDesc){.has_seed = true, .seed = 8}, "seed is 7, not 8");
}

TEST(a_second_writer_is_refused_under_any_name)
{
    Saved *first = saved_open();
    ck_assert_int_eq(symlink(SAVE_PATH, "other-" SAVE_PATH), 0);
    assert_refused((StoreDesc){0}, "already in use");
    assert_refused((StoreDesc){.path = "other-" SAVE_PATH}, "already in use");
    saved_close(first);
}

TEST(a_missing_world_is_not_created_for_tools)
{
    assert_refused((StoreDesc){.must_exist = true}, "No such file");
}

TEST(a_backup_is_not_mixed_with_the_log_of_a_crashed_world)
{
    Saved *saved = saved_open();
    store_backup(saved->store, 0, "copy.db");
    ck_assert(saved_wait(saved));
    saved_set(saved, "builder", (VoxelPos){0, SKY, 0}, MATERIAL_BRICK);
    ck_assert_int_eq(link(SAVE_PATH "-wal", "log"), 0);
    saved_close(saved);
    ck_assert(rename("copy.db", SAVE_PATH) == 0 && rename("log", SAVE_PATH "-wal") == 0);
    assert_refused((StoreDesc){0}, "left by another copy");
}

static const int64_t seeds[] = {INT64_MIN, -1, INT64_MAX};

TEST_LOOP(any_seed_is_kept_along_with_the_spawn_and_its_zone, COUNT_OF(seeds))
{
    Error error;
    Saved *saved = saved_try_open((StoreDesc){.has_seed = true, .seed = seeds[_i]}, &error);
    Spawn spawn = store_spawn(saved->store);
    saved_close(saved);
    saved = saved_try_open((StoreDesc){0}, &error);
    ck_assert(point_distance(store_spawn(saved->store).position, spawn.position) == 0);
    ck_assert(store_spawn(saved->store).yaw == spawn.yaw);
    saved_close(saved);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT value FROM world WHERE key = 'seed'"),
                     seeds[_i]);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT x FROM zones WHERE name = 'spawn'"),
                     voxel_of_point(spawn.position).x);
}

TEST(a_random_seed_survives_a_reader_that_takes_json_numbers_as_doubles)
{
    WorldSettings world;
    ck_assert(save_choose_world(&(SaveRequest){0}, &world, &(Error){0}));
    ck_assert(world.land.seed > 0 && world.land.seed < (int64_t)1 << 53);
}

// A limit on file sizes kills the creator in the middle of a write, at a place of our choosing.
TEST_LOOP(a_death_while_creating_leaves_a_file_that_the_next_start_completes, 4)
{
    pid_t creator = fork();
    if (creator == 0) {
        rlim_t bytes = 50 + (rlim_t)_i * 12345;
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, bytes});
        signal(SIGXFSZ, SIG_DFL);
        Error error;
        _exit(store_open(&(StoreDesc){.path = SAVE_PATH}, &error) != NULL);
    }
    int status;
    waitpid(creator, &status, 0);
    ck_assert(WIFSIGNALED(status));
    make_world();
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM chunks"), 16);
}
