// Running a server: the console, ctl, signals, backups and metrics.
#include "common/clock.h"
#include "common/paths.h"
#include "server/commands/help.h"
#include "server/formats/vox/vox.h"
#include "tests/support/admin.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <math.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

static Outcome outcome;

TEST(the_console_answers_each_line_and_its_end_does_not_stop_the_server)
{
    TestServer server = test_server_start(ARGS("--set=day_minutes=0"));
    Process *console = server.process;
    process_write_line(console, "\n  /TIME 18:30\r\nstauts\ntp 1 2 3\n%020000d\ntime", 0);
    ck_assert_str_eq(process_read_line(console), "it is 18:30");
    ASSERT_CONTAINS(process_read_line(console), "the nearest is 'status'");
    ck_assert_str_eq(process_read_line(console),
                     "error: name the player to move: tp PLAYER X Y Z|OTHER|spawn");
    ck_assert_str_eq(process_read_line(console), "error: that line is too long");
    ck_assert_str_eq(process_read_line(console), "it is 18:30");
    ck_assert(freopen("/dev/null", "w", console->in));
    ASSERT_CONTAINS(ctl_do("status"), "players: 0 of");
    test_server_stop(&server);
}

TEST(ctl_manages_players)
{
    TestServer server = test_server_start(ARGS("--set=day_minutes=0"));
    Process *builder = bot_join(&server, "builder", NULL);
    Process *viewer = bot_join(&server, "viewer", NULL);
    ctl_do("tp builder -100 500 -7");
    ctl_do("tp viewer builder");
    ASSERT_CONTAINS(ctl_do("players"), "viewer operator at -100,500,-7 from 127.0.0.1");
    double before = json_number(bot_do(viewer, "stats"), "time_of_day");
    ctl_do("time 21:00"); // half a day on
    ctl_do("say back in --5 minutes");
    bot_await_line(viewer, "[server] back in --5 minutes");
    ck_assert_int_eq(bot_where(viewer).y, 500);
    double after = json_number(bot_do(viewer, "stats"), "time_of_day");
    ck_assert_double_eq_tol(fabs(after - before), 0.5, 1e-3);

    ctl_refuses("tp viewer 0 0 1e7", "outside the world");
    ctl_refuses("kick stranger", "nobody called 'stranger'");
    ctl_refuses("role stranger operator", "must join once");
    ctl_refuses("role viewer king", "usage: role");
    ctl_refuses("say \x1b[2J", "control characters");
    ctl_do("kick viewer");
    bot_await_end(viewer, "kicked");
    ck_assert_str_eq(ctl_do("who"), "1 here: builder\n");
    process_finish(builder, 0);
    test_server_stop(&server);
}

TEST(ctl_works_for_its_owner_alone_at_a_long_path_and_after_a_crash)
{
    char world[PATH_MAX], socket_path[PATH_MAX];
    snprintf(world, sizeof world, "%0150d/%0150d.db", 0, 0);
    snprintf(socket_path, sizeof socket_path, "%.400s.ctl", world);
    ck_assert(path_make_parents(world, &(Error){0}));
    const char *const *stop = ARGS(PROGRAM("farfield-server"), "ctl", "--world", world, "stop");
    umask(0);
    TestServer server = test_server_start(ARGS("--world", world));
    struct stat status;
    ck_assert(stat(socket_path, &status) == 0 && (status.st_mode & ACCESSPERMS) == 0600);

    process_finish(server.process, SIGKILL);
    process_run(stop, NULL, &outcome);
    ck_assert_int_eq(outcome.code, 1);
    ASSERT_CONTAINS(outcome.log, "no server is running");

    server = test_server_start(ARGS("--world", world));
    process_run(stop, NULL, &outcome);
    ck_assert_str_eq(outcome.out, "saved and stopped\n");
    ck_assert(!path_exists(socket_path));
    ck_assert_int_eq(process_finish(server.process, 0), 0);
}

TEST_LOOP(a_stop_signal_tells_the_players_saves_and_exits_cleanly, 2)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_join(&server, "builder", NULL);
    bot_do(bot, "tp 77 500 0");
    ck_assert_int_eq(process_finish(server.process, _i ? SIGINT : SIGTERM), 0);
    bot_await_end(bot, "shutting down");
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT x FROM players"), 77);
}

TEST(the_time_of_day_outlasts_a_crash_and_a_stop)
{
    const char *minutes = "SELECT round(value * 1440) FROM world WHERE key = 'time_of_day'";
    TestServer server = test_server_start(ARGS("--set=day_minutes=0"));
    ck_assert_str_eq(ctl_do("time"), "it is 09:00\n");
    ctl_do("time 21:15");
    while (sql_number(SAVE_PATH, minutes) != 21 * 60 + 15)
        clock_sleep(0.002);
    process_finish(server.process, SIGKILL);

    // So slow a clock that it shows the same minute throughout, but does not stand still.
    server = test_server_start(ARGS("--set=day_minutes=1000000"));
    ck_assert_str_eq(ctl_do("time"), "it is 21:15\n");
    test_server_stop(&server);
    ck_assert(
        sql_number(SAVE_PATH, "SELECT value > 1275.0 / 1440 FROM world WHERE key = 'time_of_day'"));
}

TEST(a_reload_applies_what_it_can_and_names_the_rest)
{
    write_text_file("server.ini", "max_reach = 64\n");
    TestServer server = test_server_start(ARGS("--config=server.ini"));
    Process *bot = bot_join(&server, "viewer", NULL);
    ck_assert_double_eq(json_number(bot_do(bot, "wait"), "reach"), 64);

    write_text_file("server.ini", "password = hush\nmax_players = 3\n");
    kill(server.process->pid, SIGHUP);
    process_await_log(server.process, "changed: password, max_reach;");
    process_await_log(server.process, "needs a restart: max_players");
    ck_assert_double_eq(json_number(bot_do(bot, "wait"), "reach"), 128);

    write_text_file("server.ini", "password =\nmax_reech = 64\n");
    ctl_refuses("reload", "server.ini:2");
    bot_cannot_join(&server, "builder", NULL, "wrong password");
    ck_assert(!strstr(process_log(server.process), "hush"));
    process_finish(bot, 0);
    test_server_stop(&server);
}

static void write_brick_model(const char *path)
{
    VoxelSet voxels = {0};
    Buffer file = {0};
    voxel_set_add(&voxels, (VoxelPos){0}, MATERIAL_BRICK);
    vox_write(&voxels, &file);
    ck_assert(file_write(path, buffer_bytes(&file), 0600, &(Error){0}));
    ARRAY_FREE(&file);
    voxel_set_free(&voxels);
}

TEST(imports_rollbacks_and_backups_go_through_the_running_server)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_join(&server, "griefer", NULL);
    bot_do(bot, "tp 0 2030 0");
    bot_do(bot, "set 1 2020 0 stone");
    write_brick_model("model.vox");
    process_run(ARGS(PROGRAM("farfield-save"), "import", SAVE_PATH, "model.vox", "--at=2,2020,0"),
                NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%s", outcome.log);

    // Paths are the caller's.
    ck_assert(mkdir("elsewhere", 0700) == 0 && chdir("elsewhere") == 0);
    write_brick_model("near.vox");
    ctl_do("--world ../world.db import near.vox 3,2020,0");
    ctl_do("--world ../world.db backup copy.db");
    ck_assert_int_eq(count_edits("copy.db", "y = 2020"), 3);
    ck_assert_int_eq(chdir(".."), 0);
    ctl_refuses("backup elsewhere/copy.db", "exists");

    ctl_refuses("rollback griefer --dryrun", "usage");
    ctl_do("rollback griefer --dry-run");
    ck_assert_int_eq(count_edits(SAVE_PATH, "y = 2020"), 3);
    process_run(ARGS(PROGRAM("farfield-save"), "rollback", SAVE_PATH, "--player=griefer"), NULL,
                &outcome);
    ck_assert_msg(outcome.code == 0, "%s", outcome.log);
    bot_do(bot, "wait");
    ck_assert(bot_sees(bot, (VoxelPos){1, 2020, 0}, "air"));
    ck_assert(bot_sees(bot, (VoxelPos){2, 2020, 0}, "brick"));
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(slips_of_the_hand_are_refused_and_cost_nothing)
{
    TestServer server = test_server_start(NULL);
    ctl_refuses("import world.db 0,0,0", "part of the world itself");
    ctl_refuses("import world.db-shm 0,0,0", "part of the world itself");
    ctl_refuses("rollback dryrun player=builder", "name one player");
    ctl_refuses("rollback since=1h since=7d", "'since' is given twice");
    ctl_refuses("rollback edit=1 edit=2", "'edit' is given twice");
    write_brick_model("model.vox");
    ctl_refuses("import model.vox 0 -1e8 0", "outside the world");
    ASSERT_CONTAINS(ctl_do("ban --help"), "keep somebody out");
    ck_assert(!path_exists("world.db.access"));
    process_run(ARGS(PROGRAM("farfield-save"), "map", "world.db", "world.db.key"), NULL, &outcome);
    ASSERT_CONTAINS(outcome.log, "is a secret key");
    process_run(ARGS(PROGRAM("farfield-save"), "map", "world.db", "./world.db-wal", "--size=1x1"),
                NULL, &outcome);
    ASSERT_CONTAINS(outcome.log, "goes with the world");
    process_run(ARGS(PROGRAM("farfield-save"), "map", "world.db", "world.db.access", "--size=1x1"),
                NULL, &outcome);
    ASSERT_CONTAINS(outcome.log, "goes with the world");
    process_run(ARGS(PROGRAM("farfield-save"), "rollback", "world.db", "--dry-run"), NULL,
                &outcome);
    ck_assert_msg(outcome.code == 0, "%s", outcome.log);
    test_server_stop(&server);

    ck_assert_int_eq(symlink("world.db", "link.db"), 0);
    server = test_server_start(ARGS("--world", "link.db"));
    struct stat key, by_link;
    ck_assert(stat("world.db.key", &key) == 0 && stat("link.db.key", &by_link) == 0);
    ck_assert_msg(key.st_ino == by_link.st_ino, "the world got a second key");
    test_server_stop(&server);
}

TEST(scheduled_backups_go_to_their_folder)
{
    TestServer server =
        test_server_start(ARGS("--set=backup_hours=0.0002", "--set=backup_folder=kept"));
    process_await_log(server.process, "backed up to kept/");
    test_server_stop(&server);
}

static char *read_source(const char *path)
{
    Buffer text = {0};
    Error error;
    ck_assert_msg(file_read(path, MIB, &text, &error), "%s", error.message);
    return (char *)text.items;
}

static void assert_documented(const char *manual, const char *name, size_t length)
{
    char quoted[128];
    snprintf(quoted, sizeof quoted, "`%.*s`", (int)length, name);
    bool alone = strstr(manual, quoted);
    quoted[length + 1] = ' '; // as a command that has arguments
    ck_assert_msg(alone || strstr(manual, quoted), "docs/server.md lacks %s", quoted + 1);
}

TEST(the_metrics_count_what_happened_and_are_all_documented)
{
    TestServer server = test_server_start(ARGS("--set=metrics_port=auto"));
    Process *bot = bot_join(&server, "builder", NULL);
    bot_do(bot, "wait");
    bot_do(bot, "set 0 2020 0 brick");

    ASSERT_CONTAINS(metrics_get(&server, "/other"), " 404 ");
    const char *response = metrics_get(&server, "/metrics");
    ASSERT_CONTAINS(response, "\nfarfield_players 1\n");
    ASSERT_CONTAINS(response, "\nfarfield_edited_chunks 1\n");
    ASSERT_CONTAINS(response, "\nfarfield_cache_bytes{level=\"11\"} 0\n");
    ck_assert(!strstr(response, "farfield_cache_bytes{level=\"0\"} 0\n"));
    ck_assert(!strstr(response, "_count 0\n"));

    char *manual = read_source(TEST_SOURCE_DIR "/docs/server.md");
    const char *label = "# TYPE farfield_";
    for (const char *name = response; (name = strstr(name, label));) {
        name += strlen(label);
        assert_documented(manual, name, strcspn(name, " "));
    }
    free(manual);
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(the_manual_has_every_setting_and_command)
{
    char *manual = read_source(TEST_SOURCE_DIR "/docs/server.md");
    SETTINGS_EACH (setting, &config_table)
        assert_documented(manual, setting->key, strlen(setting->key));
    Buffer help = {0};
    help_list_all(ROLE_OPERATOR, "", &help);
    for (const char *line = (char *)help.items; *line; line = strchr(line, '\n') + 1)
        assert_documented(manual, line, strcspn(line, " :"));
    ARRAY_FREE(&help);
    free(manual);
}

TEST(the_sample_config_is_what_the_settings_table_gives)
{
    char *sample = read_source(TEST_SOURCE_DIR "/data/server.ini");
    process_run(ARGS(PROGRAM("farfield-server"), "--sample-config"), NULL, &outcome);
    ck_assert_msg(strcmp(sample, outcome.out) == 0,
                  "run: build/bin/farfield-server --sample-config >data/server.ini");
    ASSERT_CONTAINS(sample, "max_players");
    free(sample);
}
