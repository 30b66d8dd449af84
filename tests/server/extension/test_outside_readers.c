// Worlds as other programs see them: the sqlite3 shell and Python, with and without the extension.
#include "common/paths.h"
#include "tests/support/process.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <unistd.h>

#define LOAD (".load " TEST_BUILD_DIR "/lib/voxel_edits")

static Outcome outcome;

static void make_world(void)
{
    Saved *saved = saved_open();
    saved_fill(saved, "builder", (VoxelBox){{-33, SKY, -2}, {32, SKY + 1, 1}}, MATERIAL_BRICK);
    saved_fill(saved, "viewer", (VoxelBox){{-1, SKY, -1}, {-1, SKY + 9, -1}}, MATERIAL_GOLD);
    saved_set(saved, "viewer", (VoxelPos){5000, -1000, -70}, MATERIAL_COPPER);
    saved_close(saved);
}

static const char *run(const char *const *argv)
{
    process_run(argv, NULL, &outcome);
    ck_assert_msg(outcome.code == 0 && !*outcome.log, "%s", outcome.log);
    return outcome.out;
}

static const char *query(const char *sql)
{
    return run(ARGS("sqlite3", "-separator", " ", "-cmd", LOAD, SAVE_PATH, sql));
}

TEST(the_documented_format_is_enough_to_read_a_world)
{
    make_world();
    char *voxels = memory_copy_string(
        run(ARGS("/usr/bin/python3", TEST_SOURCE_DIR "/scripts/read_world.py", SAVE_PATH)));
    ASSERT_CONTAINS(voxels, "-33 2016 -2 32\n");
    ASSERT_CONTAINS(voxels, "\n-1 2025 -1 42\n");
    ASSERT_CONTAINS(voxels, "\n5000 -1000 -70 41\n");
    const char *table = query("SELECT x, y, z, material_id FROM voxel_edits");
    ck_assert(strcmp(voxels, table) == 0);
    free(voxels);
}

static const struct {
    const char *condition, *count;
} conditions[] = {
    {"1", "537\n"},
    {"x = -1 AND y = 2020 AND z = -1 AND material = 'gold'", "1\n"},
    {"x > -33 AND x < -31.5", "8\n"},
    {"x >= 32 AND x <= 1e30 AND y > 0", "8\n"},
    {"x = '5000'", "1\n"},
    {"x < 'text'", "537\n"},
    {"x = NULL", "0\n"},
    {"x IN (-33, 32, 99)", "16\n"},
    {"x = -1 OR z = -1", "146\n"},
};

TEST(conditions_choose_exactly_their_voxels)
{
    make_world();
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        char sql[160];
        snprintf(sql, sizeof sql, "SELECT count(*) FROM voxel_edits WHERE %s",
                 conditions[i].condition);
        ck_assert_msg(strcmp(query(sql), conditions[i].count) == 0, "%s: %s", sql, outcome.out);
    }
}

TEST(a_box_unpacks_only_its_own_chunks_and_damage_is_an_error)
{
    make_world();
    sql_run(SAVE_PATH, "UPDATE chunks SET overrides = x'00' WHERE y < 0");
    const char *count = query("SELECT count(*) FROM voxel_edits WHERE z BETWEEN -64 AND 0");
    ck_assert_str_eq(count, "404\n");
    process_run(ARGS("sqlite3", "-cmd", LOAD, SAVE_PATH, "SELECT count(*) FROM voxel_edits"), NULL,
                &outcome);
    ck_assert_int_ne(outcome.code, 0);
    ASSERT_CONTAINS(outcome.log, "chunk 156,-32,-3 is damaged");
}

// Cuts the next fenced block out of a page. NULL if there is none.
static char *next_block(char **page, const char *fence)
{
    char *block = strstr(*page, fence);
    if (!block)
        return NULL;
    block += strlen(fence);
    *page = strstr(block, "```");
    *(*page)++ = '\0';
    return block;
}

TEST(the_examples_in_the_manual_work)
{
    static const char *const answers[] = {
        "brick 526\ngold 10\n",
        "-1 2025 -1 gold\n",
        "-1024 -1024 140\n",
        "builder 528\nviewer 11\n",
    };
    make_world();
    Buffer manual = {0};
    Error error;
    ck_assert(file_read(TEST_SOURCE_DIR "/docs/save-tool.md", MIB, &manual, &error));
    char *page = (char *)manual.items;

    ck_assert_int_eq(symlink(TEST_BUILD_DIR, "build"), 0);
    const char *printed = run(ARGS("/usr/bin/python3", "-c", next_block(&page, "```python\n")));
    ck_assert_str_eq(printed, "537\n");
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        printed = query(next_block(&page, "```sql\n"));
        ck_assert_msg(strncmp(printed, answers[i], strlen(answers[i])) == 0, "%s", printed);
    }
    ck_assert_ptr_null(next_block(&page, "```sql\n"));
    ARRAY_FREE(&manual);
}
