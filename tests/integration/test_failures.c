// What goes wrong between the server and the bot gets one clear line and the right exit code.
#include "common/paths.h"
#include "tests/support/bot.h"
#include "tests/support/test.h"

static Outcome outcome;

static void assert_one_line(int code, const char *text)
{
    ck_assert_int_eq(outcome.code, code);
    ASSERT_CONTAINS(outcome.log, text);
    ck_assert_msg(strchr(outcome.log, '\n') == strrchr(outcome.log, '\n'), "%s", outcome.log);
}

TEST(bad_flags_are_bad_usage)
{
    process_run(ARGS(PROGRAM("farfield-server"), "--prot", "1"), NULL, &outcome);
    assert_one_line(2, "--prot");
    process_run(ARGS(PROGRAM("farfield-server"), "--port=70000"), NULL, &outcome);
    assert_one_line(2, "70000");
    process_run(ARGS(PROGRAM("farfield-bot"), "127.0.0.1:1", "--rings", "300,200"), NULL, &outcome);
    assert_one_line(2, "200 follows 300");
}

TEST(a_port_in_use_is_named_and_no_world_is_made)
{
    TestServer server = test_server_start(NULL);
    const char *port = strchr(server.address, ':') + 1;
    process_run(ARGS(PROGRAM("farfield-server"), "--world=other.db", "--port", port), NULL,
                &outcome);
    assert_one_line(1, port);
    ASSERT_CONTAINS(outcome.log, "in use");
    ck_assert(!path_exists("other.db"));
    test_server_stop(&server);
}

TEST(a_server_that_stops_is_reported_and_then_nobody_answers)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_start(server.address, "viewer", NULL);
    bot_do(bot, "where");
    test_server_stop(&server);
    process_await_log(bot, "disconnected from");
    ck_assert_int_eq(process_finish(bot, 0), 1);

    process_run(ARGS(PROGRAM("farfield-bot"), server.address), "wait\n", &outcome);
    assert_one_line(1, server.address);
    ck_assert(!json_ok(outcome.out));
}

TEST(a_client_gets_back_to_a_restarted_server_and_sees_what_changed)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_start(server.address, "viewer", ARGS("--reconnect=20"));
    bot_do(bot, "tp 0 2000 0");
    bot_do(bot, "set 1 2000 1 brick");
    bot_do(bot, "set 2 2000 1 brick");
    test_server_stop(&server);

    char port[32];
    snprintf(port, sizeof port, "--port=%u", server.port);
    server = test_server_start(ARGS(port));
    Process *builder = bot_start(server.address, "builder", NULL);
    bot_do(builder, "set 1 2000 1 gold");
    bot_do(bot, "wait");
    ASSERT_CONTAINS(bot_do(bot, "heard"), "reconnected");
    ck_assert(bot_sees(bot, (VoxelPos){1, 2000, 1}, "gold"));
    process_finish(builder, 0);
    ck_assert_int_eq(process_finish(bot, 0), 0);
    test_server_stop(&server);
}

TEST(bad_commands_are_answered_by_cause_and_the_script_goes_on)
{
    TestServer server = test_server_start(NULL);
    process_run(
        ARGS(PROGRAM("farfield-bot"), server.address),
        "wiat\r\n\n# a comment\ntp 1 2\nget 1 two 3\nset 0 0 0 cheese\nset 0 9999 0 brick\nwhere",
        &outcome);
    ck_assert_int_eq(outcome.code, 1);
    const char *const answers[] = {"nearest is 'wait'", "usage: tp X Y Z",   "Y: ",
                                   "'cheese'",          "outside the world", "\"ok\":true"};
    char *rest = outcome.out;
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        const char *line = strsep(&rest, "\n");
        ASSERT_CONTAINS(line, answers[i]);
    }
    ck_assert_str_eq(rest, "");
    test_server_stop(&server);
}
