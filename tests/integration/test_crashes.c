// kill -9 at random moments. scripts/soak-kill.sh runs more worlds, with other moments.
#include "common/clock.h"
#include "common/paths.h"
#include "common/random.h"
#include "tests/support/bot.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <signal.h>

enum {
    KILLS = 5,    // of each world's server
    EDITS = 1000, // asked of each bot: more than it gets through, and few enough for a pipe
    WALL = 1024,  // voxels in one large edit, which spans 32 chunks
};

static int from_environment(const char *name, int otherwise)
{
    const char *text = getenv(name);
    return text ? (int)strtol(text, NULL, 10) : otherwise;
}

static int kill_and_count_confirmed(Process *bot)
{
    kill(bot->pid, SIGKILL);
    int count = 0;
    for (const char *line; (line = process_read_line(bot)) && json_ok(line);)
        count++;
    process_finish(bot, 0);
    return count;
}

typedef struct {
    int voxels, walls;
} Confirmed;

// One bot sets voxels along a row and another raises walls beside it, until the server dies.
static Confirmed edit_until_killed(TestServer *server, int round, Random *random)
{
    char names[2][PLAYER_NAME_SIZE];
    snprintf(names[0], sizeof names[0], "setter%d", round);
    snprintf(names[1], sizeof names[1], "filler%d", round);
    Process *setter = bot_start(server->address, names[0], ARGS("--reach", "64"));
    Process *filler = bot_start(server->address, names[1], ARGS("--reach", "64"));
    int y = SKY + round;
    for (int i = 0; i < EDITS; i++) {
        process_write_line(setter, "set %d %d -1 gold", i, y);
        process_write_line(filler, "fill 0 %d %d %d %d %d brick", y, i, WALL - 1, y, i);
    }
    ck_assert(json_ok(process_read_line(setter)) && json_ok(process_read_line(filler)));
    clock_sleep(0.25 * random_unit(random));
    ck_assert_int_eq(process_finish(server->process, SIGKILL), 128 + SIGKILL);
    return (Confirmed){1 + kill_and_count_confirmed(setter), 1 + kill_and_count_confirmed(filler)};
}

TEST_LOOP(every_confirmed_edit_survives_and_no_fill_is_left_half_done,
          from_environment("SOAK_WORLDS", 1))
{
    Random random = {(uint64_t)from_environment("SOAK_SEED", 0) + _i};
    Confirmed confirmed[KILLS];
    for (int round = 0; round < KILLS; round++) {
        TestServer server = test_server_start(NULL);
        confirmed[round] = edit_until_killed(&server, round, &random);
        SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
    }
    TestServer server = test_server_start(NULL);
    test_server_stop(&server);

    for (int round = 0; round < KILLS; round++) {
        int y = SKY + round;
        Confirmed promised = confirmed[round];
        ck_assert_int_eq(count_edits(SAVE_PATH, "y = %d AND z = -1 AND x < %d", y, promised.voxels),
                         promised.voxels);
        ck_assert_int_eq(
            count_edits(SAVE_PATH, "y = %d AND z BETWEEN 0 AND %d", y, promised.walls - 1),
            (int64_t)promised.walls * WALL);
        ck_assert_int_eq(count_edits(SAVE_PATH, "y = %d AND z >= %d", y, promised.walls) % WALL, 0);
    }
}

// The first line along w starts the backup and the migration, which the kill falls in or after.
TEST_LOOP(a_kill_during_the_migration_or_among_edits_along_w_loses_nothing, 4)
{
    TestServer server = test_server_start(ARGS("--set=fourth_axis=on"));
    Process *bot = bot_start(server.address, "turned", ARGS("--reach", "64"));
    bot_do(bot, "fill 0 %d -9 %d %d -2 gold", SKY, 8 * WALL - 1, SKY);
    bot_do(bot, "tp 0 %d 0", SKY + 9);
    bot_do(bot, "turn");
    for (int i = 0; i < EDITS; i++)
        process_write_line(bot, "fill 1 %d %d 64 %d %d brick", SKY, i, SKY, i);
    // A backup's file appears just before the migration.
    while (!path_exists(SAVE_PATH ".backups"))
        clock_sleep(1e-4);
    clock_sleep(0.002 * (1 << 2 * _i));
    process_finish(server.process, SIGKILL);
    int lines = kill_and_count_confirmed(bot);

    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
    server = test_server_start(NULL);
    test_server_stop(&server);
    ck_assert_int_eq(count_edits(SAVE_PATH, "1"), 8 * 8 * WALL);
    int64_t away = query_edits(SAVE_PATH, "SELECT count(*) FROM all_voxel_edits WHERE w > 0");
    ck_assert_msg(away % 64 == 0 && away >= lines * 64, "%d lines were confirmed", lines);
    ck_assert_int_eq(sql_number(SAVE_PATH, "PRAGMA user_version"), away ? 2 : 1);
}

TEST_LOOP(a_server_killed_while_it_creates_a_world_starts_the_next_time, 4)
{
    Process *first = process_start(ARGS(PROGRAM("farfield-server"), "--port", "0"), NULL);
    clock_sleep(0.004 * (1 << 2 * _i));
    process_finish(first, SIGKILL);
    TestServer server = test_server_start(ARGS("--world", SAVE_PATH));
    test_server_stop(&server);
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
}
