// A world of save format 1, made by scripts/make-fixture.sh. Every later version must read it.
#include "common/paths.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

static Saved *open_fixture(void)
{
    Buffer file = {0};
    Error error;
    ck_assert(file_read(TEST_SOURCE_DIR "/tests/fixtures/format-1.db", MIB, &file, &error));
    ck_assert(file_write(SAVE_PATH, buffer_bytes(&file), 0644, &error));
    ARRAY_FREE(&file);
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
    Saved *saved = saved_try_open((StoreDesc){.has_seed = true, .seed = -20260501}, &error);
    ck_assert_msg(saved, "%s", error.message);
    return saved;
}

TEST(its_edits_are_there)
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
    Saved *saved = open_fixture();
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        ck_assert_str_eq(material_info(saved_voxel(saved, expected[i].voxel))->name,
                         expected[i].material);
    saved_close(saved);
    ck_assert_int_eq(count_edits(SAVE_PATH, "1"), 80 * 80 - 16 + 8 + 1 + 8);
}

TEST(its_players_and_its_time_of_day_are_there)
{
    Saved *saved = open_fixture();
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

TEST(its_history_can_be_read_and_taken_back)
{
    Saved *saved = open_fixture();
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
