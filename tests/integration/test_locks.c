// One writer to a world on any file system, and sound reading by a user who may not write.
#include "server/savetool/commands.h"
#include "tests/support/admin.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/shim.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    NOBODY = 65534,
    OLD_EDITS = 30001,
    NEW_EDITS = 200, // they write more pages than a log holds before it is folded in
};

// With a history so long that copying it reports progress.
static void make_world(void)
{
    Saved *saved = saved_open();
    saved_fill(saved, "builder", (VoxelBox){{0, SKY, 0}, {99, SKY, 99}}, MATERIAL_BRICK);
    saved_close(saved);
    sql_run(SAVE_PATH,
            "WITH RECURSIVE n(i) AS (VALUES (1) UNION SELECT i + 1 FROM n WHERE i < 30000)"
            " INSERT INTO history (time, player, action, x0, y0, z0, x1, y1, z1, voxels)"
            " SELECT time, player, action, x0, y0, z0, x1, y1, z1, voxels FROM n, history");
}

static void assert_server_refused(void)
{
    static Outcome outcome;
    process_run(ARGS(PROGRAM("farfield-server"), "--port=0"), "stop\n", &outcome);
    ck_assert_int_eq(outcome.code, 1);
    ASSERT_CONTAINS(outcome.log, "already in use by another server");
}

TEST(a_world_on_nfs_is_served_read_and_changed_and_has_one_server)
{
    shim_preload("nfs_flock");
    TestServer server = test_server_start(NULL);
    ASSERT_CONTAINS(process_log(server.process), "network file system");
    ctl_do("fill 0 2000 0 1 2000 1 brick");
    assert_server_refused();
    SAVE_TOOL_EXITS(0, "backup", SAVE_PATH, "copy.db");
    ck_assert_int_eq(count_edits("copy.db", "1"), 4);
    ASSERT_CONTAINS(SAVE_TOOL("rollback", SAVE_PATH, "--edit", "1"), "4 voxels");
    test_server_stop(&server);

    // A reader's lock is not taken for a server's.
    sqlite3 *reader = sql_connect(SAVE_PATH, "SELECT * FROM world");
    ASSERT_CONTAINS(SAVE_TOOL("rollback", SAVE_PATH, "--edit", "2"), "4 voxels");
    sqlite3_close(reader);
}

// The lock that a released server takes: on a local disk, and as NFS would have it.
static bool lock_as_released(int file, bool on_nfs)
{
    struct flock all = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    return (on_nfs ? fcntl(file, F_OFD_SETLK, &all) : flock(file, LOCK_EX | LOCK_NB)) == 0;
}

TEST_LOOP(a_released_server_and_this_one_keep_each_other_out, 2)
{
    if (_i)
        shim_preload("nfs_flock");
    TestServer server = test_server_start(NULL);
    int file = open(SAVE_PATH, O_RDWR | O_CLOEXEC);
    ck_assert(!lock_as_released(file, _i));
    test_server_stop(&server);
    ck_assert(lock_as_released(file, _i));
    assert_server_refused();
    close(file);
}

// Root becomes another user, and any other user gives up their own permission.
static void set_read_only(bool read_only)
{
    static bool was_root;
    was_root |= getuid() == 0;
    if (!was_root) {
        ck_assert_int_eq(chmod(SAVE_PATH, read_only ? 0444 : 0644), 0);
        return;
    }
    ck_assert(getuid() != 0 || (chmod("..", 0711) == 0 && chmod(".", 0755) == 0));
    uid_t user = read_only ? NOBODY : 0;
    ck_assert_int_eq(setresuid(user, user, 0), 0);
}

static void build_and_stop(TestServer *server)
{
    if (!server->process)
        *server = test_server_start(NULL);
    Process *bot = bot_join(server, "mason", NULL);
    for (int i = 0; i < NEW_EDITS; i++)
        bot_do(bot, "set %d %d 0 stone", i, SKY);
    process_finish(bot, 0);
    test_server_stop(server);
}

// In the first round the server starts after the reader, and in the second before it.
TEST_LOOP(a_user_who_may_only_read_sees_one_sound_world_whatever_the_server_writes, 2)
{
    make_world();
    TestServer server = _i ? test_server_start(NULL) : (TestServer){0};
    SaveFile save;
    Error error;
    set_read_only(true);
    ck_assert_msg(tool_open_snapshot(&save, SAVE_PATH, &error), "%s", error.message);
    set_read_only(false);
    build_and_stop(&server);

    ck_assert_msg(save_verify(&save, "PRAGMA integrity_check(1)", &error), "%s", error.message);
    Query *count = db_query(&save.db, "SELECT count(*) FROM history", "");
    ck_assert_int_eq(db_number(&save.db, count), OLD_EDITS);
    ck_assert_msg(db_ok(&save.db, &error), "%s", error.message);
    save_close(&save);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM history"), OLD_EDITS + NEW_EDITS);
}

static void write_meanwhile(void *context, double fraction)
{
    (void)fraction;
    TestServer *server = context;
    if (!server->process)
        return;
    set_read_only(false);
    build_and_stop(server);
}

TEST(a_backup_by_that_user_begun_before_the_first_write_is_sound)
{
    make_world();
    TestServer server = test_server_start(NULL);
    ck_assert(mkdir("out", 0777) == 0 && chmod("out", 0777) == 0);
    Error error;
    set_read_only(true);
    ck_assert_msg(
        backup_copy(SAVE_PATH, "out/copy.db", (Progress){write_meanwhile, &server}, &error), "%s",
        error.message);
    ck_assert_msg(!server.process, "the copy was done before the server could write");
    ASSERT_CONTAINS(SAVE_TOOL("check", "out/copy.db"), "0 players, 30001 edits");
}

TEST(a_writer_that_ignores_such_a_reader_is_named_as_the_cause)
{
    make_world();
    SaveFile save;
    Error error;
    set_read_only(true);
    ck_assert(tool_open_snapshot(&save, SAVE_PATH, &error));
    set_read_only(false);
    sql_run(SAVE_PATH, "DELETE FROM changes; PRAGMA wal_checkpoint");
    ck_assert(!db_ok(&save.db, &error));
    ASSERT_CONTAINS(error.message, "changed the world while it was read");
    save_close(&save);
}
