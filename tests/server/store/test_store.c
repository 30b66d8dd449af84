#include "common/clock.h"
#include "common/random.h"
#include "server/operations/shapes.h"
#include "server/store/savefile.h"
#include "tests/support/bot.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

static const VoxelPos spot = {5, SKY, 5};
static const VoxelBox wide_floor = {{0, SKY, 0}, {1023, SKY, 1023}};

TEST(edits_in_all_octants_and_at_the_borders_survive_a_restart)
{
    const VoxelPos corners[] = {{WORLD_MIN_X, WORLD_MIN_Y, WORLD_MIN_Z},
                                {WORLD_END_X - 1, WORLD_END_Y - 1, WORLD_END_Z - 1}};
    Saved *saved = saved_open();
    saved_fill(saved, "builder", (VoxelBox){{-1, -1, -1}, {0, 0, 0}}, MATERIAL_GOLD);
    saved_set(saved, "builder", corners[0], MATERIAL_GOLD);
    saved_set(saved, "builder", corners[1], MATERIAL_GOLD);
    saved_close(saved);
    ck_assert_int_ne(access(SAVE_PATH "-wal", F_OK), 0);

    saved = saved_open();
    ck_assert_uint_eq(edit_index_count(saved->edits), 10);
    for (int octant = 0; octant < 8; octant++) {
        VoxelPos voxel = {-(octant & 1), -(octant >> 1 & 1), -(octant >> 2)};
        ck_assert_int_eq(saved_voxel(saved, voxel), MATERIAL_GOLD);
    }
    ck_assert_int_eq(saved_voxel(saved, corners[0]), MATERIAL_GOLD);
    ck_assert_int_eq(saved_voxel(saved, corners[1]), MATERIAL_GOLD);
    saved_close(saved);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT sum(voxels) FROM chunks"), 10);
}

TEST(an_override_equal_to_the_land_is_dropped)
{
    Saved *saved = saved_open();
    saved_set(saved, "builder", spot, MATERIAL_AIR);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM history"), 0);
    saved_set(saved, "builder", spot, MATERIAL_BRICK);
    saved_set(saved, "builder", spot, MATERIAL_AIR);
    ck_assert_uint_eq(edit_index_count(saved->edits), 0);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM chunks"), 0);
    saved_close(saved);
}

// A small edit works out only its own columns of the land.
TEST_LOOP(small_edits_leave_the_rest_of_their_chunk_as_it_was, 2)
{
    static Chunk land, expected, found;
    static const Material materials[] = {MATERIAL_AIR, MATERIAL_STONE, MATERIAL_GRASS,
                                         MATERIAL_DIRT};
    Saved *saved = saved_open();
    Voxel4 ground = voxel4_of(SLICE_HOME, voxel_of_point(store_spawn(saved->store).position));
    Author author = {.name = "builder", .slice = voxel4_slice(ground, _i)};
    ChunkPos pos = chunk_of_voxel(voxel4_local(ground, _i), 0);
    saved_chunk(saved, author.slice, pos, &land);
    expected = land;
    Random random = {1};
    for (int i = 0; i < 100; i++) {
        int foot = random_between(&random, 0, CHUNK_AREA - 1) * CHUNK_SIZE;
        Material material = materials[i % COUNT_OF(materials)];
        VoxelBox column = {chunk_voxel_at(pos, foot), chunk_voxel_at(pos, foot + CHUNK_SIZE - 1)};
        memset(expected.material + foot, material, CHUNK_SIZE);
        store_fill(saved->store, 0, author, column, material);
        REQUIRE(saved_wait(saved), "%s", saved->outcome);
    }
    saved_chunk(saved, author.slice, pos, &found);
    ck_assert_mem_eq(found.material, expected.material, CHUNK_VOLUME);
    int differing = 0;
    for (int index = 0; index < CHUNK_VOLUME; index++)
        differing += expected.material[index] != land.material[index];
    saved_close(saved);
    ck_assert_int_eq(query_edits(SAVE_PATH, "SELECT count(*) FROM all_voxel_edits"), differing);
}

TEST_LOOP(changes_are_listed_up_to_the_limit, 2)
{
    Saved *saved = saved_open();
    store_fill(saved->store, 9, BY("builder"), (VoxelBox){{0, SKY, 0}, {15 + _i, SKY, 15}},
               MATERIAL_BRICK);
    StoreResult *result;
    while (!(result = store_next_result(saved->store)))
        clock_sleep(0.001);
    ck_assert(result->ok && result->ticket == 9 && result->updates.count == 1);
    const ChunkUpdate *update = &result->updates.items[0];
    ck_assert_uint_eq(update->change_count, UPDATE_MAX_CHANGES + 16 * _i);
    if (_i == 0) {
        ck_assert_int_eq(update->changes[255].index, cell_index(15, 0, 15));
        ck_assert_int_eq(update->changes[255].material, MATERIAL_BRICK);
    } else {
        ck_assert_ptr_null(update->changes);
    }
    store_result_free(result);
    saved_close(saved);
}

TEST(players_are_kept_once_whatever_the_letter_case)
{
    PlayerRecord player = {.name = "Builder",
                           .key = {1, 2, 3},
                           .claimed = true,
                           .role = ROLE_OPERATOR,
                           .position = {-1.5, 70.25, 1e5},
                           .yaw = 90,
                           .pitch = -10,
                           .mode = MOVE_FLY,
                           .last_seen = 1234,
                           .tenure = 3};
    Saved *saved = saved_open();
    store_put_player(saved->store, &(PlayerRecord){.name = "BUILDER"});
    store_put_player(saved->store, &(PlayerRecord){.name = "viewer", .role = PLAYER_DEFAULT_ROLE});
    store_put_player(saved->store, &(PlayerRecord){.name = "nowhere", .position.x = NAN});
    saved_close(saved);
    saved = saved_open();
    store_put_player(saved->store, &player);
    saved_close(saved);

    saved = saved_open();
    ck_assert_uint_eq(saved->players.count, 2);
    const PlayerRecord *loaded = saved->players.items;
    ck_assert_str_eq(loaded->name, "Builder");
    ck_assert_mem_eq(loaded->key, player.key, sizeof player.key);
    ck_assert(loaded->claimed && loaded->role == ROLE_OPERATOR && loaded->mode == MOVE_FLY);
    ck_assert(point_distance(loaded->position, player.position) == 0);
    ck_assert(loaded->yaw == 90 && loaded->pitch == -10 && loaded->last_seen == 1234);
    ck_assert_int_eq(loaded->tenure, 3);
    ck_assert(!loaded[1].claimed && loaded[1].role == PLAYER_DEFAULT_ROLE);
    saved_close(saved);
}

TEST(an_authors_edits_wait_for_their_own_large_fill)
{
    Saved *saved = saved_open();
    store_fill(saved->store, 1, BY("builder"), wide_floor, MATERIAL_BRICK);
    store_fill(saved->store, 2, BY("BUILDER"), (VoxelBox){spot, spot}, MATERIAL_GOLD);
    ck_assert(saved_wait(saved) && saved->ticket == 1);
    ck_assert(saved_wait(saved) && saved->ticket == 2);
    ck_assert_int_eq(saved_voxel(saved, spot), MATERIAL_GOLD);
    saved_close(saved);
}

TEST(others_edit_during_a_large_fill_and_it_loses_none_of_their_edits)
{
    Saved *saved = saved_open();
    store_fill(saved->store, 1, BY("builder"), wide_floor, MATERIAL_BRICK);
    int placed = 0;
    do {
        // In the box's last chunks, which are the first to be prepared.
        VoxelPos above = {1023 - placed % 1000, SKY + 1, 1023 - placed / 1000};
        store_fill(saved->store, 2, BY("other"), (VoxelBox){above, above}, MATERIAL_GOLD);
        placed++;
        ck_assert(saved_wait(saved));
    } while (saved->ticket != 1);
    ck_assert_int_gt(placed, 1);
    saved_close(saved);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT sum(voxels) FROM chunks"),
                     box_volume(wide_floor) + placed);
}

TEST(boxes_beyond_the_limits_are_refused)
{
    Saved *saved = saved_open();
    store_fill(saved->store, 0, BY("builder"), (VoxelBox){{0, 0, 0}, {511, 511, 511}},
               MATERIAL_AIR);
    ck_assert(!saved_wait(saved));
    ASSERT_CONTAINS(saved->outcome, "134217728 voxels, and the limit is");
    store_fill(saved->store, 0, BY("builder"), (VoxelBox){{0, 0, 0}, {8191, 0, 8191}},
               MATERIAL_AIR);
    ck_assert(!saved_wait(saved));
    ASSERT_CONTAINS(saved->outcome, "65536 chunks, and the limit is");
    saved_close(saved);
}

TEST(edits_share_commits_and_a_short_lock_only_delays_them)
{
    enum {
        EDITS = 200
    };
    Saved *saved = saved_open();
    sqlite3 *outsider = sql_connect(SAVE_PATH, "BEGIN IMMEDIATE");
    for (int i = 0; i < EDITS; i++)
        store_fill(saved->store, i, BY("builder"), (VoxelBox){{i, SKY, 0}, {i, SKY, 0}},
                   MATERIAL_GOLD);
    clock_sleep(0.1);
    ck_assert_ptr_null(store_next_result(saved->store));
    sqlite3_close(outsider);
    for (uint64_t i = 0; i < EDITS; i++)
        REQUIRE(saved_wait(saved) && saved->ticket == i, "%s", saved->outcome);
    StoreStats stats = store_stats(saved->store);
    ck_assert_uint_lt(stats.commits, EDITS);
    ck_assert_uint_eq(stats.pending, 0);
    saved_close(saved);
}

// An edit fails for the given cause, and a player's record waits.
static void assert_cannot_write(Saved *saved, const char *cause)
{
    store_put_player(saved->store, &(PlayerRecord){.name = "builder"});
    store_fill(saved->store, 0, BY("builder"), (VoxelBox){spot, spot}, MATERIAL_GOLD);
    ck_assert(!saved_wait(saved));
    ASSERT_CONTAINS(saved->outcome, cause);
    Error error;
    ck_assert(!store_healthy(saved->store, &error));
    ASSERT_CONTAINS(error.message, cause);
}

static void assert_recovers(Saved *saved)
{
    saved_wait_until_healthy(saved);
    saved_set(saved, "builder", (VoxelPos){6, SKY, 5}, MATERIAL_BRICK);
    saved_close(saved);
    saved = saved_open();
    ck_assert_int_eq(saved_voxel(saved, spot), MATERIAL_AIR);
    ck_assert_int_eq(saved_voxel(saved, (VoxelPos){6, SKY, 5}), MATERIAL_BRICK);
    ck_assert_uint_eq(saved->players.count, 1);
    saved_close(saved);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM world WHERE key = 'probe'"), 0);
}

TEST(a_long_lock_fails_edits_until_it_ends)
{
    Saved *saved = saved_open();
    sqlite3 *outsider = sql_connect(SAVE_PATH, "BEGIN IMMEDIATE");
    assert_cannot_write(saved, "another program has locked the save file");
    sqlite3_close(outsider);
    assert_recovers(saved);
}

static void limit_file_size(rlim_t bytes)
{
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = MIN(bytes, limit.rlim_max);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &limit), 0);
}

TEST(a_receipt_comes_once_a_claim_is_in_the_file_or_says_that_it_is_not)
{
    Saved *saved = saved_open();
    store_put_claim(saved->store, &(Claim){.id = 1, .owner = "first"});
    store_receipt(saved->store, 0, "claimed");
    ck_assert(saved_wait(saved));
    ck_assert_str_eq(saved->outcome, "claimed");
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM claims"), 1);

    sql_run(SAVE_PATH, "ALTER TABLE claims RENAME trusted TO gone");
    store_put_claim(saved->store, &(Claim){.id = 2, .owner = "second"});
    store_receipt(saved->store, 0, "claimed");
    ck_assert(!saved_wait(saved));
    ASSERT_CONTAINS(saved->outcome, "not saved yet");
    sql_run(SAVE_PATH, "ALTER TABLE claims RENAME gone TO trusted");
    saved_close(saved);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM claims"), 2);
}

TEST(a_full_disk_fails_edits_until_there_is_room)
{
    Saved *saved = saved_open();
    limit_file_size(8 * (rlim_t)KIB);
    assert_cannot_write(saved, "the disk is full");
    limit_file_size(RLIM_INFINITY);
    assert_recovers(saved);
}

TEST(closing_says_so_when_something_could_not_be_stored)
{
    Error error;
    Store *store = store_open(&(StoreDesc){.path = SAVE_PATH}, &error);
    limit_file_size(8 * (rlim_t)KIB);
    store_fill(store, 0, BY("builder"), (VoxelBox){spot, spot}, MATERIAL_GOLD);
    store_put_player(store, &(PlayerRecord){.name = "builder"});
    ck_assert(!store_close(store, &error));
    ASSERT_CONTAINS(error.message, "the disk is full");
}

TEST(a_damaged_chunk_is_never_overwritten)
{
    Saved *saved = saved_open();
    saved_set(saved, "builder", spot, MATERIAL_BRICK);
    saved_close(saved);
    sql_run(SAVE_PATH, "UPDATE chunks SET overrides = x'BAD0'");

    saved = saved_open();
    ck_assert_uint_eq(edit_index_count(saved->edits), 0);
    store_fill(saved->store, 0, BY("builder"), (VoxelBox){{0, SKY, 0}, {99, SKY, 0}},
               MATERIAL_GOLD);
    ck_assert(!saved_wait(saved));
    ASSERT_CONTAINS(saved->outcome, "chunk 0,63,0 (at 0,2016,0) is damaged");
    store_undo(saved->store, 0, BY("builder"), (EditLimits){0});
    ck_assert(!saved_wait(saved));
    saved_set(saved, "builder", (VoxelPos){40, SKY, 0}, MATERIAL_GOLD);
    saved_close(saved);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM chunks"), 2);
    ck_assert(sql_number(SAVE_PATH, "SELECT overrides = x'BAD0' FROM chunks WHERE x = 0"));
}

TEST(damage_that_a_large_world_starts_with_is_reported_when_it_is_met)
{
    Mix noise;
    ck_assert(mix_parse("brick,gold,marble,slate,glass", &noise, &(Error){0}));
    Saved *saved = saved_open();
    store_operate(saved->store, 0, BY("builder"),
                  shape_fill(chunk_box(chunk_of_voxel(spot, 0)), &noise), (EditLimits){0});
    ck_assert(saved_wait(saved));
    saved_close(saved);
    // Many copies far away, and after them the chunk itself with a wrong checksum.
    sql_run(
        SAVE_PATH,
        "WITH RECURSIVE copies (n) AS (VALUES (1) UNION SELECT n + 1 FROM copies WHERE n < 200)"
        " INSERT INTO chunks SELECT x - 1000 - n, y, z, voxels, overrides FROM chunks, copies;"
        "UPDATE chunks SET rowid = 1000, overrides ="
        " CAST(substr(overrides, 1, length(overrides) - 4) || x'00000000' AS BLOB) WHERE x = 0");

    TestServer server = test_server_start(NULL);
    ASSERT_CONTAINS(process_log(server.process), "201 edited chunks");
    Process *bot = bot_start(server.address, "viewer", ARGS("--reach=64"));
    bot_do(bot, "tp 5 %d 40", SKY);
    bot_do(bot, "wait");
    ck_assert(bot_sees(bot, spot, "air"));
    ASSERT_CONTAINS(process_log(server.process), "chunk 0,63,0 are damaged");
    ASSERT_CONTAINS(bot_try(bot, "set 5 %d 5 gold", SKY), "is damaged");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_backup_holds_what_was_confirmed_and_never_replaces_a_file)
{
    Saved *saved = saved_open();
    saved_set(saved, "builder", spot, MATERIAL_BRICK);
    store_backup(saved->store, 0, "copy.db");
    ck_assert_msg(saved_wait(saved), "%s", saved->outcome);
    saved_set(saved, "builder", spot, MATERIAL_GOLD);
    store_backup(saved->store, 0, "copy.db");
    ck_assert(!saved_wait(saved));
    ASSERT_CONTAINS(saved->outcome, "already exists");
    saved_close(saved);

    ck_assert_int_eq(rename("copy.db", SAVE_PATH), 0);
    saved = saved_open();
    ck_assert_int_eq(saved_voxel(saved, spot), MATERIAL_BRICK);
    saved_close(saved);
}
