#include "common/clock.h"
#include "common/random.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <time.h>

static const char *const authors[] = {"builder", "vandal", "other"};

static VoxelPos at(int x)
{
    return (VoxelPos){x, SKY, 0};
}

static void fill_row(Saved *saved, const char *author, int from, int to, Material material)
{
    saved_fill(saved, author, (VoxelBox){at(from), at(to)}, material);
}

// One letter a voxel: the first of the material's name, or '.' for air.
static void assert_row(Saved *saved, const char *expected)
{
    char row[16] = "";
    for (int x = 0; expected[x]; x++) {
        Material material = saved_voxel(saved, at(x));
        row[x] = (material == MATERIAL_AIR ? "." : material_info(material)->name)[0];
    }
    ck_assert_str_eq(row, expected);
}

static void roll_back(Saved *saved, const char *key, const char *value, bool dry_run)
{
    HistoryFilter filter = filter_everything();
    Error error;
    ck_assert_msg(filter_set(&filter, key, value, SLICE_HOME, time(NULL), &error), "%s",
                  error.message);
    store_rollback(saved->store, 0, BY("(console)"), &filter, dry_run);
    ck_assert_msg(saved_wait(saved), "%s", saved->outcome);
}

static Saved *open_vandalised(void)
{
    Saved *saved = saved_open();
    fill_row(saved, "builder", 0, 5, MATERIAL_BRICK);
    fill_row(saved, "vandal", 2, 7, MATERIAL_MUD);
    fill_row(saved, "other", 5, 6, MATERIAL_GOLD);
    assert_row(saved, "bbmmmggm");
    return saved;
}

TEST(undo_takes_back_the_authors_own_edits_newest_first)
{
    Saved *saved = saved_open();
    fill_row(saved, "builder", 0, 3, MATERIAL_BRICK);
    fill_row(saved, "builder", 2, 4, MATERIAL_GOLD);
    fill_row(saved, "other", 6, 6, MATERIAL_MUD);
    saved_close(saved);
    saved = saved_open();
    saved_undo(saved, "Builder");
    ck_assert_str_eq(saved->outcome, "undid 3 voxels");
    assert_row(saved, "bbbb..m");
    saved_undo(saved, "builder");
    assert_row(saved, "......m");
    store_undo(saved->store, 0, BY("builder"), (EditLimits){0});
    ck_assert(!saved_wait(saved));
    ASSERT_CONTAINS(saved->outcome, "nothing to undo");
    saved_close(saved);
}

TEST(rollback_keeps_what_others_built_since_and_can_be_rolled_back)
{
    Saved *saved = open_vandalised();
    roll_back(saved, "player", "VANDAL", true);
    ck_assert_str_eq(saved->outcome, "would roll back 4 voxels, keeping 2 that changed since");
    assert_row(saved, "bbmmmggm");
    roll_back(saved, "player", "vandal", false);
    ASSERT_CONTAINS(saved->outcome, "edit 4 in the history");
    assert_row(saved, "bbbbbgg.");
    roll_back(saved, "player", "vandal", false);
    ck_assert_str_eq(saved->outcome, "rolled back 0 voxels");

    roll_back(saved, "edit", "4", false);
    assert_row(saved, "bbmmmggm");
    roll_back(saved, "player", "vandal", false);
    assert_row(saved, "bbbbbgg.");
    saved_close(saved);
}

TEST(rollback_keeps_a_later_edit_that_happens_to_match_the_damage)
{
    Saved *saved = saved_open();
    fill_row(saved, "vandal", 0, 1, MATERIAL_MUD);
    fill_row(saved, "builder", 1, 1, MATERIAL_AIR);
    fill_row(saved, "builder", 1, 1, MATERIAL_MUD);
    roll_back(saved, "player", "vandal", false);
    assert_row(saved, ".m");
    saved_close(saved);
}

TEST(damage_that_was_covered_when_rolled_back_does_not_come_back)
{
    Saved *saved = open_vandalised();
    roll_back(saved, "player", "vandal", false);
    saved_undo(saved, "other");
    assert_row(saved, "bbbbbb..");
    saved_close(saved);
}

TEST(rollback_sees_through_edits_that_were_undone)
{
    Saved *saved = open_vandalised();
    saved_undo(saved, "other");
    roll_back(saved, "player", "vandal", false);
    assert_row(saved, "bbbbbb..");
    saved_close(saved);
}

TEST(rollback_by_box_stays_inside_it)
{
    Saved *saved = open_vandalised();
    roll_back(saved, "box", "3,2016,0,5,2016,0", false);
    assert_row(saved, "bbm...gm");
    roll_back(saved, "player", "vandal", false);
    assert_row(saved, "bbb...g.");
    saved_close(saved);
}

TEST(rollback_by_time_spares_older_edits)
{
    Saved *saved = open_vandalised();
    sql_run(SAVE_PATH, "UPDATE history SET time = time - 7200 WHERE id = 1");
    roll_back(saved, "since", "1h", false);
    assert_row(saved, "bbbbbb..");
    saved_close(saved);
}

TEST_LOOP(undoing_everything_in_any_order_leaves_no_overrides, 12)
{
    static const Material materials[] = {MATERIAL_AIR, MATERIAL_STONE, MATERIAL_GOLD};
    Random random = {_i};
    Saved *saved = saved_open();
    for (int i = 0; i < 60; i++) {
        const char *author = authors[random_between(&random, 0, 2)];
        VoxelPos a = {random_between(&random, -2, 1), random_between(&random, -2, 1), 0};
        VoxelPos b = {random_between(&random, -2, 1), random_between(&random, -2, 1), 0};
        if (random_between(&random, 0, 3) == 0)
            store_undo(saved->store, 0, BY(author), (EditLimits){0});
        else
            store_fill(saved->store, 0, BY(author), box_between(a, b),
                       materials[random_between(&random, 0, 2)]);
    }
    for (int i = 0; i < 60; i++)
        saved_wait(saved);
    ck_assert_uint_gt(edit_index_count(saved->edits), 0);

    for (int finished = 0; finished != 7;) {
        int author = random_between(&random, 0, 2);
        store_undo(saved->store, 0, BY(authors[author]), (EditLimits){0});
        finished |= !saved_wait(saved) << author;
    }
    ck_assert_uint_eq(edit_index_count(saved->edits), 0);
    saved_close(saved);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM chunks"), 0);
}

TEST(old_history_is_trimmed_and_its_edits_stay)
{
    saved_close(open_vandalised());
    sql_run(SAVE_PATH, "UPDATE history SET time = time - 3 * 86400 WHERE id < 3");
    Error error;
    Saved *saved = saved_try_open((StoreDesc){.history_days = 2}, &error);
    while (sql_number(SAVE_PATH, "SELECT count(*) FROM history") != 1)
        clock_sleep(0.01);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT sum(edit) FROM changes"), 3);
    saved_undo(saved, "other");
    assert_row(saved, "bbmmmmmm");
    saved_close(saved);
}

static const struct {
    const char *text;
    int64_t seconds; // zero if it is refused
} times[] = {
    {"90s", 999910},
    {"2h", 992800},
    {"1w", 395200},
    {"@5", 5},
    {"1777660200", 1777660200},
    {"2026-05-01", 1777593600},
    {"2026-05-01 18:30", 1777660200},
    {"2026-05-01T18:30:00Z", 1777660200},
    {"2026-05-01T20:30:00+02:00", 1777660200},
    {"30", 0},
    {"2026-02-30", 0},
    {"2hours", 0},
    {"99999999999999999w", 0},
    {"", 0},
};

TEST_LOOP(times_are_ages_dates_or_seconds, COUNT_OF(times))
{
    HistoryFilter filter = filter_everything();
    Error error;
    bool accepted = filter_set(&filter, "since", times[_i].text, SLICE_HOME, 1000000, &error);
    ck_assert_int_eq(accepted ? filter.since : 0, times[_i].seconds);
}
