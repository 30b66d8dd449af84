// A private world whose processes are stopped for longer than any server would wait.
#include "common/clock.h"
#include "proto/link.h"
#include "tests/support/admin.h"
#include "tests/support/test.h"

#include <signal.h>

static pid_t server_of(const Process *game)
{
    static Outcome outcome;
    char parent[16];
    snprintf(parent, sizeof parent, "%d", game->pid);
    process_run(ARGS("pgrep", "--parent", parent), NULL, &outcome);
    pid_t pid = (pid_t)strtol(outcome.out, NULL, 10);
    ck_assert_int_gt(pid, 0);
    return pid;
}

// A benchmark stands in for a player: it needs no display, and fails if it loses its server.
TEST(play_goes_on_after_the_game_or_its_server_or_both_were_stopped)
{
    enum {
        GAME = 1,
        SERVER = 2,
        BOTH = GAME | SERVER
    };
    const double stop_seconds = LINK_DEFAULT_TIMEOUT_SECONDS + 3;
    Process *games[BOTH + 1];
    pid_t servers[BOTH + 1];
    write_text_file("path.txt", "0, 0, 0, 0, 0, 0\n0.5, 1, 0, 0, 0, 0\n");
    for (int stopped = GAME; stopped <= BOTH; stopped++) {
        games[stopped] = process_start(ARGS(PROGRAM("farfield"), "--seed=1", "--quality=low",
                                            "--reach=64", "--size=64x48", "--bench=path.txt"),
                                       NULL);
        process_await_log(games[stopped], "drawing with");
        kill(games[stopped]->pid, SIGSTOP);
        servers[stopped] = server_of(games[stopped]);
        if (stopped & SERVER)
            kill(servers[stopped], SIGSTOP);
        if (!(stopped & GAME))
            kill(games[stopped]->pid, SIGCONT);
    }
    clock_sleep(stop_seconds);
    for (int stopped = GAME; stopped <= BOTH; stopped++) {
        kill(games[stopped]->pid, SIGCONT);
        kill(servers[stopped], SIGCONT);
    }
    for (int stopped = GAME; stopped <= BOTH; stopped++) {
        const char *report = process_read_line(games[stopped]);
        ck_assert_msg(report && json_number(report, "frames") > 0, "%s",
                      process_log(games[stopped]));
        ck_assert_int_eq(process_finish(games[stopped], 0), 0);
    }
}
