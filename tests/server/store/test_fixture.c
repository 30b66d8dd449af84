// Worlds of save formats 1 and 2, made by scripts/make-fixture.sh. Every later version must read
// them. The second has all that the first has.
#include "common/paths.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <stdio.h>

enum {
    FORMATS = 2,
};

static ClaimList claims;

static Saved *open_fixture(int format)
{
    Buffer file = {0};
    Error error;
    char path[PATH_MAX];
    snprintf(path, sizeof path, TEST_SOURCE_DIR "/tests/fixtures/format-%d.db", format);
    ck_assert(file_read(path, MIB, &file, &error));
    ck_assert(file_write(SAVE_PATH, buffer_bytes(&file), 0644, &error));
    ARRAY_FREE(&file);
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
    Saved *saved =
        saved_try_open((StoreDesc){.has_seed = true, .seed = -20260501, .claims = &claims}, &error);
    ck_assert_msg(saved, "%s", error.message);
    return saved;
}

TEST_LOOP(its_edits_are_there, FORMATS)
{
    static const struct {
        VoxelPos voxel;
        const char *material;
    } expected[] = {
        {{-40, 2020, -40}, "brick"}, {{39, 2020, 39}, "brick"}, {{40, 2020, 39}, "air"},
        {{-1, -1000, -1}, "gold"},   {{0, -999, 0}, "gold"},    {{1048575, 2047, 524287}, "red_3"},
        {{5, 2021, 5}, "air"},       {{3, 2020, 3}, "air"},     {{10, 2020, 10}, "brick"},
        {{101, 2031, 101}, "gold"},
    };
    Saved *saved = open_fixture(1 + _i);
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        ck_assert_str_eq(material_info(saved_voxel(saved, expected[i].voxel))->name,
                         expected[i].material);
    saved_close(saved);
    ck_assert_int_eq(count_edits(SAVE_PATH, "1"), 80 * 80 - 16 + 8 + 1 + 8 + _i);
}

TEST(its_players_and_its_time_of_day_are_there)
{
    Saved *saved = open_fixture(1);
    double time_of_day = store_time_of_day(saved->store);
    ck_assert(time_of_day > 9.0 / 24 && time_of_day < 10.0 / 24); // it ran for a moment
    ck_assert_uint_eq(saved->players.count, 2);
    const PlayerRecord *builder = saved->players.items;
    ck_assert_str_eq(builder->name, "Builder");
    ck_assert(builder->claimed && builder->role == PLAYER_DEFAULT_ROLE);
    ck_assert(point_distance(builder->position, (Point){-12.5, 2030, 7.25}) == 0);
    ck_assert_str_eq(builder[1].name, "vandal");
    saved_close(saved);
}

TEST_LOOP(its_history_can_be_read_and_taken_back, FORMATS)
{
    Saved *saved = open_fixture(1 + _i);
    const char *history = SAVE_TOOL("history", SAVE_PATH);
    ASSERT_CONTAINS(history, "marble 5,2021,5  replaced 1 air  undone by 5\n");
    ASSERT_CONTAINS(history, "replaced 4 mud  [edit=7]\n");
    ASSERT_CONTAINS(history, "replaced 8 air  [cube.vox]\n");

    saved_undo(saved, "vandal");
    ck_assert_int_eq(saved_voxel(saved, (VoxelPos){3, 2020, 3}), MATERIAL_BRICK);
    // Rows remain if the land is no longer what the edits replaced.
    HistoryFilter everything = filter_everything();
    store_rollback(saved->store, 0, BY("(console)"), &everything, false);
    ck_assert(saved_wait(saved));
    ck_assert_uint_eq(edit_index_count(saved->edits), 0);
    saved_close(saved);
}

TEST(the_first_is_whole_after_its_migration)
{
    Saved *saved = open_fixture(1);
    int64_t voxels = count_edits(SAVE_PATH, "1");
    VoxelPos at = {3, 2020, 3};
    store_fill(saved->store, 0, (Author){"vandal", 0, {false, 9}}, (VoxelBox){at, at},
               MATERIAL_MUD);
    ck_assert_msg(saved_wait(saved), "%s", saved->outcome);
    ck_assert_int_eq(sql_number(SAVE_PATH, "PRAGMA user_version"), 2);
    ck_assert_int_eq(count_edits(SAVE_PATH, "1"), voxels);
    saved_undo(saved, "vandal");
    saved_undo(saved, "vandal");
    ck_assert_int_eq(saved_voxel(saved, at), MATERIAL_BRICK);
    saved_close(saved);
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
}

TEST(the_second_has_its_slices_and_its_claim)
{
    Saved *saved = open_fixture(2);
    const PlayerRecord *rover = &saved->players.items[1];
    ck_assert(slice_equal(rover->slice, (Slice){true, 3}) && rover->position.x == 70.5);
    ck_assert_uint_eq(claims.count, 1);
    ck_assert(claims.items->box.min_w == 66 && claims.items->box.max_w == 74);
    ck_assert_str_eq(claims.items->trusted[0], "Builder");
    saved_close(saved);
    ck_assert_int_eq(
        query_edits(SAVE_PATH, "SELECT w FROM all_voxel_edits WHERE material = 'lamp'"),
        WORLD_MIN_W);
    ck_assert_int_eq(
        query_edits(SAVE_PATH, "SELECT sum(w) FROM all_voxel_edits WHERE material = 'glass'"),
        43 * 19);
}
