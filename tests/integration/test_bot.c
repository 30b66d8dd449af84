// The bot as a tool: its name, its arguments, and the order of its answers.
#include "tests/support/bot.h"
#include "tests/support/test.h"

static Outcome outcome;

#define BOT(input, ...) \
    process_run(ARGS(PROGRAM("farfield-bot"), "--reach=64", __VA_ARGS__), input, &outcome)

TEST(a_bot_without_a_name_can_come_again_and_one_with_a_taken_name_is_told_what_to_do)
{
    TestServer server = test_server_start(NULL);
    for (int visit = 0; visit < 2; visit++) {
        BOT("say /who\n", server.address);
        ck_assert_msg(outcome.code == 0, "%.1500s", outcome.log);
        ASSERT_CONTAINS(outcome.out, "bot-");
    }
    BOT("where\n", server.address, "--name=mason");
    BOT("where\n", server.address, "--name=mason");
    ck_assert_int_eq(outcome.code, 1);
    ASSERT_CONTAINS(outcome.log, "--identity");
    test_server_stop(&server);
}

TEST(arguments_that_would_be_ignored_are_refused)
{
    TestServer server = test_server_start(NULL);
    BOT(NULL, server.address, "--count=2", "--seconds=0.1", "--identity=a.key");
    ck_assert_int_eq(outcome.code, 2);
    ASSERT_CONTAINS(outcome.log, "--identity cannot go with --count");
    BOT("walk 1 0 -1\n", server.address);
    ASSERT_CONTAINS(outcome.out, "SECONDS must be from 0");
    test_server_stop(&server);
}

// Each lands in coarse chunks, which are rebuilt only after the edit is confirmed.
static const char *const fills[] = {"fill 200 2000 0 263 2031 63 brick",
                                    "say /fill 200 2000 0 263 2031 63 brick"};

TEST_LOOP(a_digest_has_the_bots_own_fill_in_it, COUNT_OF(fills))
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_start(server.address, "mason", ARGS("--reach=512"));
    char at_once[32];
    bot_do(bot, "tp 0 2001 0");
    bot_do(bot, "wait");
    bot_do(bot, "%s", fills[_i]);
    json_text(bot_do(bot, "digest"), "digest", at_once, sizeof at_once);
    bot_do(bot, "wait");
    ck_assert(json_text_is(bot_do(bot, "digest"), "digest", at_once));
    process_finish(bot, 0);
    test_server_stop(&server);
}
