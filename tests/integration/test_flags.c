// Flags that are repeated or have no effect. Each gets a warning, and the program carries on.
#include "tests/support/admin.h"
#include "tests/support/test.h"

#define GAME PROGRAM("farfield")
#define BOT PROGRAM("farfield-bot")
#define SAVE PROGRAM("farfield-save")
#define SERVER PROGRAM("farfield-server")
// These end a run soon after its flags are read, with a failure that is not one of usage.
#define NO_WORLD "--world=/dev/null/world.db"
#define NO_BOT "127.0.0.1:1", "--identity=/dev/null/bot.key"
#define TINY "--size=16x16", "--quality=low"

static const struct {
    const char *argv[8];
    const char *warning; // the only one; NULL for none
    int code;
} cases[] = {
    {{GAME, "--print-config", "--fov=50", "--fov", "60"}, "--fov is given more than once", 0},
    {{GAME, "--print-config", "--screenshot=a.png"}, "--screenshot has no effect with --print", 0},
    {{GAME, NO_WORLD, TINY, "--screenshot=a.png", "--diag"}, "--diag has no effect with --scr", 1},
    {{GAME, NO_WORLD, TINY, "--bench=globe", "--look=0,0"}, "--look has no effect when only", 1},
    {{GAME, NO_WORLD, TINY, "--bench=stand", "--set=zoom=2"}, "--set zoom has no effect with", 1},
    {{GAME, NO_WORLD, TINY, "--bench=stand", "--diag", "--look=0,0"}, NULL, 1},
    {{BOT, NO_BOT, "--seconds=3"}, "--seconds has no effect without --count", 1},
    {{BOT, NO_BOT, "--set=reach=64", "--reach=128"}, "--reach is given more than once", 1},
    {{SERVER, "--print-config", "--set=motd=a", "--set=port=1"}, NULL, 0},
    {{SERVER, "--print-config", "--set=motd=a", "--set=motd=b"}, "--set motd is given more", 0},
    {{SERVER, "--sample-config", "--port=1"}, "--port has no effect with --sample-config", 0},
    {{SERVER, NO_WORLD, "--port=0", "--set=backup_keep=3"}, "--set backup_keep has no effect", 1},
    {{SERVER, "ctl", NO_WORLD, "--config=a.ini", "who"}, "--config has no effect with --world", 1},
    {{SAVE, "info", "missing.db", "--json", "--json"}, "--json is given more than once", 1},
};

TEST_LOOP(a_flag_that_does_not_count_is_named_and_fails_nothing, COUNT_OF(cases))
{
    static Outcome outcome;
    process_run(cases[_i].argv, NULL, &outcome);
    ck_assert_msg(outcome.code == cases[_i].code, "%.1500s", outcome.log);
    const char *rest = outcome.log;
    if (cases[_i].warning) {
        ASSERT_CONTAINS(outcome.log, cases[_i].warning);
        rest = strstr(outcome.log, cases[_i].warning);
        ck_assert_ptr_eq(strstr(outcome.log, "warning: --") + strlen("warning: "), rest);
    }
    ck_assert_msg(!strstr(rest, "warning: --"), "%.1500s", outcome.log);
}

TEST(the_last_of_a_repeated_flag_counts_and_a_file_is_never_warned_of)
{
    static Outcome outcome;
    write_text_file("a.ini", "port = 7\nbackup_keep = 3\n");
    process_run(ARGS(SERVER, "--print-config", "--config=a.ini", "--port=8"), NULL, &outcome);
    ck_assert_str_eq(outcome.log, "");
    process_run(ARGS(SERVER, "--print-config", "--port=8", "--port=9"), NULL, &outcome);
    ASSERT_CONTAINS(outcome.out, "port = 9\n");
}
