#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <sys/stat.h>
#include <unistd.h>

#define MIDDLE_LEAF(name)                                                                   \
    "SELECT pageno FROM dbstat WHERE name = '" name "' AND pagetype = 'leaf' ORDER BY path" \
    " LIMIT 1 OFFSET 2"
#define ROOT(name) "SELECT rootpage FROM sqlite_schema WHERE name = '" name "'"

enum {
    CHUNKS = 600,
};

static void make_world(void)
{
    Saved *saved = saved_open();
    saved_fill(saved, "builder", (VoxelBox){{0, SKY, 0}, {CHUNKS * 32 - 1, SKY, 0}},
               MATERIAL_BRICK);
    saved_fill(saved, "builder", (VoxelBox){{5, SKY, 0}, {40, SKY, 1}}, MATERIAL_GOLD);
    store_put_player(saved->store, &(PlayerRecord){.name = "builder"});
    saved_close(saved);
    SAVE_TOOL_EXITS(0, "backup", SAVE_PATH, "sound.db");
}

// Salvages the world, which must fail `check` and stay as it is. Returns how many of the original
// chunks the copy has, having asserted that it has no others.
static int64_t salvage(const char *listed, const char *seed_flag)
{
    uint64_t before = folder_digest();
    SAVE_TOOL_EXITS(1, "check", SAVE_PATH);
    const char *list = SAVE_TOOL("salvage", SAVE_PATH, ".copy", seed_flag);
    ASSERT_CONTAINS(list, listed);
    ck_assert_uint_eq(folder_digest(), before);
    SAVE_TOOL_EXITS(0, "check", ".copy");
    ck_assert_int_eq(sql_number(".copy", "SELECT value FROM world WHERE key = 'seed'"), SAVE_SEED);
    int64_t count = sql_number(".copy", "SELECT count(*) FROM chunks");
    sql_run(".copy", "ATTACH 'sound.db' AS sound;"
                     "CREATE TABLE odd AS SELECT * FROM chunks EXCEPT SELECT * FROM sound.chunks");
    ck_assert_int_eq(sql_number(".copy", "SELECT count(*) FROM odd"), 0);
    return count;
}

static const struct {
    const char *page, *listed;
} ruins[] = {
    {MIDDLE_LEAF("chunks"), "rebuilt: chunk"},
    {ROOT("chunks"), "any rows of table chunks from 1 on"},
    {MIDDLE_LEAF("changes"), "of table changes"},
    {ROOT("players"), "table players"},
    {ROOT("chunks_by_place"), "nothing was lost"},
    {"SELECT 1", "the file's first page"},
};

TEST_LOOP(every_chunk_survives_the_loss_of_any_one_page, COUNT_OF(ruins))
{
    make_world();
    ruin_page(SAVE_PATH, ruins[_i].page);
    ck_assert_int_eq(salvage(ruins[_i].listed, NULL), CHUNKS);
    // Edits can be undone by their author for just as long as the name is theirs.
    ck_assert_int_eq(sql_number(".copy", "SELECT max(tenure) FROM history"),
                     sql_number(".copy", "SELECT count(*) - 1 FROM players"));
}

TEST(without_history_the_rows_around_a_lost_page_are_kept)
{
    make_world();
    sql_run(SAVE_PATH, "DELETE FROM changes");
    int64_t lost = sql_number(
        SAVE_PATH, "SELECT ncell FROM dbstat WHERE pageno = (" MIDDLE_LEAF("chunks") ")");
    ruin_page(SAVE_PATH, MIDDLE_LEAF("chunks"));
    ck_assert_int_eq(salvage("is untouched land again", NULL), CHUNKS - lost);
}

TEST(a_damaged_blob_is_named_and_rebuilt)
{
    make_world();
    sql_run(SAVE_PATH, "UPDATE chunks SET overrides = substr(overrides, 2) WHERE x = 1");
    const char *faults = SAVE_TOOL_EXITS(1, "check", SAVE_PATH)->out;
    ck_assert_str_eq(faults, "the saved chunk 1,63,0 (at 32,2016,0) is damaged\n");
    ck_assert_int_eq(salvage("rebuilt: chunk 1,63,0", NULL), CHUNKS);
}

TEST(a_truncated_file_gives_up_what_is_left)
{
    make_world();
    struct stat status;
    ck_assert(stat(SAVE_PATH, &status) == 0 && truncate(SAVE_PATH, status.st_size * 2 / 3) == 0);
    int64_t count = salvage("lost: ", NULL);
    ck_assert(count > 0 && count < CHUNKS);
}

TEST(a_lost_seed_has_to_be_given)
{
    make_world();
    ruin_page(SAVE_PATH, ROOT("world"));
    const char *log = SAVE_TOOL_EXITS(1, "salvage", SAVE_PATH, ".copy")->log;
    ASSERT_CONTAINS(log, "--seed");
    ck_assert_int_eq(salvage("the world's settings", "--seed=7"), CHUNKS);
}

TEST(a_foreign_database_is_not_salvaged)
{
    sql_run(SAVE_PATH, "CREATE TABLE notes (text)");
    const char *log = SAVE_TOOL_EXITS(1, "salvage", SAVE_PATH, "copy.db")->log;
    ASSERT_CONTAINS(log, "not a Farfield world");
    ck_assert_int_ne(access("copy.db", F_OK), 0);
}
