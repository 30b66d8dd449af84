// What the running server does with its save file, and what other programs may do meanwhile.
#include "tests/support/admin.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static Process *join(const TestServer *server, const char *name)
{
    return bot_start(server->address, name, ARGS("--quality", "low", "--reach", "128"));
}

TEST(a_flight_of_100_km_adds_no_terrain)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_start(server.address, "viewer", ARGS("--quality", "low", "--reach", "512"));
    bot_do(bot, "tp 0 100 0");
    int64_t pages = sql_number(SAVE_PATH, "PRAGMA page_count");
    for (int leg = 0; leg < 10; leg++) {
        bot_do(bot, "fly 10000 0 0 100000");
        bot_do(bot, "wait");
    }
    ck_assert_int_ge(bot_where(bot).x, 99999);
    ck_assert_int_eq(process_finish(bot, 0), 0);
    test_server_stop(&server);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM chunks"), 0);
    ck_assert_int_eq(sql_number(SAVE_PATH, "PRAGMA page_count"), pages);
}

TEST(undoing_all_edits_gives_back_the_view_and_leaves_no_rows)
{
    TestServer server = test_server_start(NULL);
    Process *bot = join(&server, "builder");
    char before[32];
    bot_do(bot, "wait");
    json_text(bot_do(bot, "digest"), "digest", before, sizeof before);
    VoxelPos at = bot_where(bot);
    bot_do(bot, "fill %d %d %d %d %d %d air", at.x + 3, at.y - 20, at.z, at.x + 40, at.y,
           at.z + 40);
    bot_do(bot, "fill %d %d %d %d %d %d gold", at.x + 9, at.y - 30, at.z, at.x + 12, at.y + 50,
           at.z + 3);
    bot_do(bot, "set %d %d %d brick", at.x + 9, at.y, at.z);
    ck_assert_int_gt(sql_number(SAVE_PATH, "SELECT count(*) FROM chunks"), 0);
    for (int i = 0; i < 3; i++)
        bot_do(bot, "say /undo");
    bot_do(bot, "wait");
    ck_assert(json_text_is(bot_do(bot, "digest"), "digest", before));
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM chunks"), 0);
    process_finish(bot, 0);
    test_server_stop(&server);
}

static void limit_file_size(const TestServer *server, rlim_t bytes)
{
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = MIN(bytes, limit.rlim_max);
    ck_assert_int_eq(prlimit(server->process->pid, RLIMIT_FSIZE, &limit, NULL), 0);
}

TEST_LOOP(the_server_outlasts_a_lock_or_a_full_disk_and_tells_its_players, 2)
{
    TestServer server = test_server_start(NULL);
    Process *bot = join(&server, "builder");
    bot_do(bot, "tp 0 %d 9", SKY);
    bot_do(bot, "set 0 %d 0 brick", SKY);

    sqlite3 *outsider = _i == 0 ? sql_connect(SAVE_PATH, "BEGIN EXCLUSIVE") : NULL;
    if (!outsider)
        limit_file_size(&server, 4 * (rlim_t)KIB);
    const char *answer = bot_try(bot, "set 1 %d 0 gold", SKY);
    ck_assert(!json_ok(answer));
    ASSERT_CONTAINS(answer, outsider ? "locked" : "disk is full");
    bot_await_line(bot, "cannot be saved");
    bot_do(bot, "wait");
    ck_assert(bot_sees(bot, (VoxelPos){1, SKY, 0}, "air"));

    sqlite3_close(outsider);
    limit_file_size(&server, RLIM_INFINITY);
    bot_await_line(bot, "can be saved again");
    bot_do(bot, "set 2 %d 0 brick", SKY);
    process_finish(bot, 0);
    test_server_stop(&server);
    ck_assert_int_eq(count_edits(SAVE_PATH, "material = 'brick'"), 2);
    ck_assert_int_eq(count_edits(SAVE_PATH, "material = 'gold'"), 0);
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
}

TEST(an_idle_server_on_a_full_disk_stops_without_claiming_a_loss)
{
    TestServer server = test_server_start(NULL);
    limit_file_size(&server, 4 * (rlim_t)KIB);
    kill(server.process->pid, SIGTERM);
    process_await_log(server.process, "disk is full");
    ck_assert_int_eq(process_finish(server.process, 0), 0);
}

static void assert_server_refuses(const char *cause)
{
    static Outcome outcome;
    uint64_t before = folder_digest();
    process_run(ARGS(PROGRAM("farfield-server"), "--port", "0", "--world", SAVE_PATH), NULL,
                &outcome);
    ck_assert_int_eq(outcome.code, 1);
    ASSERT_CONTAINS(outcome.log, cause);
    ck_assert_msg(folder_digest() == before, "the folder changed");
}

TEST(the_server_names_what_is_wrong_with_a_file_and_leaves_it_untouched)
{
    TestServer server = test_server_start(NULL);
    assert_server_refuses("already in use");
    test_server_stop(&server);

    chmod(SAVE_PATH, 0444);
    assert_server_refuses("read-only");
    chmod(SAVE_PATH, 0644);
    sql_run(SAVE_PATH, "UPDATE world SET value = 1000 WHERE key = 'generator'");
    assert_server_refuses("version 1000");
    sql_run(SAVE_PATH, "UPDATE world SET value = 1 WHERE key = 'generator'");
    ruin_page(SAVE_PATH, "SELECT rootpage FROM sqlite_schema WHERE name = 'chunks'");
    assert_server_refuses("damaged");
}

TEST(a_backup_during_heavy_editing_restores_every_edit_confirmed_before_it)
{
    enum {
        BOTS = 3,
        EDITS = 900,
        CONFIRMED = 60
    };
    const char *names[BOTS] = {"builder0", "builder1", "builder2"};
    TestServer server = test_server_start(NULL);
    Process *bots[BOTS];
    for (int z = 0; z < BOTS; z++) {
        bots[z] = join(&server, names[z]);
        for (int x = 0; x < EDITS; x++)
            process_write_line(bots[z], "fill %d %d %d %d %d %d brick", x, SKY - 5, z, x, SKY + 4,
                               z);
    }
    for (int i = 0; i < BOTS * CONFIRMED; i++)
        ck_assert(json_ok(process_read_line(bots[i % BOTS])));
    SAVE_TOOL_EXITS(0, "backup", SAVE_PATH, "copy.db");
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
    for (int z = 0; z < BOTS; z++)
        process_finish(bots[z], SIGKILL);
    test_server_stop(&server);

    SAVE_TOOL_EXITS(0, "check", "copy.db");
    ck_assert_int_eq(count_edits("copy.db", "x < %d", CONFIRMED), BOTS * CONFIRMED * 10);
    ck_assert_int_eq(count_edits("copy.db", "y >= %d", SKY), count_edits("copy.db", "y < %d", SKY));

    ck_assert_int_eq(rename("copy.db", SAVE_PATH), 0);
    server = test_server_start(NULL);
    Process *viewer = join(&server, "viewer");
    bot_do(viewer, "tp %d %d 9", CONFIRMED, SKY);
    bot_do(viewer, "wait");
    ck_assert(bot_sees(viewer, (VoxelPos){CONFIRMED - 1, SKY, BOTS - 1}, "brick"));
    process_finish(viewer, 0);
    test_server_stop(&server);
}

TEST(the_tool_writes_through_a_running_server_and_players_see_it)
{
    TestServer server = test_server_start(NULL);
    Process *bot = join(&server, "vandal");
    bot_do(bot, "tp 0 %d 9", SKY);
    bot_do(bot, "fill 0 %d 0 2 %d 0 mud", SKY, SKY);
    SAVE_TOOL_EXITS(0, "export", SAVE_PATH, "a file.vox", "--box=0,2016,0,9,2016,9");
    const char *report = SAVE_TOOL("import", SAVE_PATH, "a file.vox", "--at=0,2020,0");
    ASSERT_CONTAINS(report, "imported 3 voxels");
    report = SAVE_TOOL("rollback", SAVE_PATH, "--player=vandal", "--dry-run");
    ASSERT_CONTAINS(report, "would roll back 3 voxels");
    report =
        SAVE_TOOL("rollback", SAVE_PATH, "--player=vandal", "--since=1h", "--box=1,0,0,9,2047,0");
    ASSERT_CONTAINS(report, "rolled back 2 voxels");
    report = SAVE_TOOL_EXITS(1, "import", SAVE_PATH, "/dev/null", "--at=0,0,0")->log;
    ASSERT_CONTAINS(report, "not a regular file");

    bot_do(bot, "wait");
    ck_assert(bot_sees(bot, (VoxelPos){2, 2020, 0}, "mud"));
    ck_assert(bot_sees(bot, (VoxelPos){0, SKY, 0}, "mud"));
    ck_assert(bot_sees(bot, (VoxelPos){1, SKY, 0}, "air"));
    process_finish(bot, 0);
    test_server_stop(&server);
}
