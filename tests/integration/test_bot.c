// The bot as a tool: its name, its arguments, and the order of its answers.
#include "tests/support/bot.h"
#include "tests/support/test.h"

#include <iconv.h>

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

static void send_encoded(Process *bot, const char *text, const char *encoding)
{
    char bytes[256];
    char *input = (char *)text, *output = bytes;
    size_t left = strlen(text), room = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &input, &left, &output, &room), 0);
    iconv_close(converter);
    fwrite(bytes, 1, sizeof bytes - room, bot->in);
    fflush(bot->in);
}

TEST(a_script_from_any_editor_is_answered_line_by_line_as_it_comes)
{
    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    TestServer server = test_server_start(NULL);
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        Process *bot = bot_start(server.address, encodings[i], ARGS("--reach=64"));
        send_encoded(bot, "\uFEFFtp 7 2001 0\r", encodings[i]);
        ck_assert(json_ok(process_read_line(bot)));
        send_encoded(bot, "\n# a comment\rwhere\r\n", encodings[i]);
        ck_assert_double_eq(json_number(process_read_line(bot), "x"), 7);
        ck_assert_int_eq(process_finish(bot, 0), 0);
    }

    Process *bot = bot_start(server.address, "binary", ARGS("--reach=64"));
    fwrite("where\n\0\1\2\n", 1, 10, bot->in);
    fflush(bot->in);
    ck_assert(json_ok(process_read_line(bot)));
    ASSERT_CONTAINS(process_read_line(bot), "not text in UTF-8 or UTF-16");
    ck_assert_int_eq(process_finish(bot, 0), 1);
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
