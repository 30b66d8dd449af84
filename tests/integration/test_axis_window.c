// The fourth axis through a real window, and in screenshots.
#include "common/clock.h"
#include "tests/support/bot.h"
#include "tests/support/desktop.h"
#include "tests/support/test.h"

#include <math.h>
#include <signal.h>

#define AXIS_ON "--set=fourth_axis=on"
#define COMPLETE "the view is complete"
#define POLL_SECONDS 0.02

enum {
    DOOR_PIXELS = 1000, // far fewer than a door has from 3.5 m, and more than any text
    STEPS = 3,
};

// A floor above all land in each slice that a peek reaches, and on it a wall whose face is at
// z = -3. At w = 2 the wall has a door.
static void build_wall_with_door(Process *bot)
{
    static const int slices[] = {-3, -2, -1, 0, 1, 3, 2};
    for (size_t i = 0; i < COUNT_OF(slices); i++) {
        bot_do(bot, "tp 4.5 2001 4.5 %d", slices[i]);
        bot_do(bot, "fill -8 2000 -8 8 2000 8 stone");
        bot_do(bot, "fill -8 2001 -4 8 2004 -4 stone");
        bot_do(bot, "fill -8 2001 -8 8 2004 -8 stone");
    }
    bot_do(bot, "fill -1 2001 -4 1 2003 -4 air");
}

static bool is_red(uint32_t colour)
{
    return colour >> 16 > 2 * (colour >> 8 & 0xFF) && colour >> 16 > 0x60;
}

static void await_red_door(bool shown)
{
    while ((desktop_count_pixels(is_red) > DOOR_PIXELS) != shown)
        clock_sleep(POLL_SECONDS);
}

static void await_place(Process *game, double z, int w, bool turned)
{
    Snapshot snapshot;
    do
        snapshot = desktop_snapshot(game);
    while (fabs(snapshot.eye.z - z) > 0.015 || floor(snapshot.w) != w || snapshot.turned != turned);
}

TEST(a_player_peeks_at_a_door_in_w_walks_around_the_wall_and_turns)
{
    Process *desktop = desktop_start();
    TestServer server = test_server_start(ARGS(AXIS_ON));
    Process *bot = bot_start(server.address, "mason", ARGS("--reach=64"));
    build_wall_with_door(bot);
    Process *game = desktop_start_game(ARGS(server.address, "--pos=0.5,2002.7,0.5", "--look=0,0"));
    desktop_await_log(game, COMPLETE, 1);
    await_place(game, 0.5, 0, false);
    ck_assert_int_lt(desktop_count_pixels(is_red), DOOR_PIXELS);

    XDOTOOL("key", "f", "keydown", "q");
    await_red_door(true);
    bot_do(bot, "fill -1 2001 -4 1 2003 -4 stone");
    await_red_door(false);
    bot_do(bot, "fill -1 2001 -4 1 2003 -4 air");
    await_red_door(true);
    XDOTOOL("keyup", "q");
    await_red_door(false);

    XDOTOOL("keydown", "w");
    await_place(game, -2.7, 0, false);
    XDOTOOL("key", "x");
    await_place(game, -2.7, 1, false);
    XDOTOOL("key", "x");
    await_place(game, -6.7, 2, false);
    XDOTOOL("keyup", "w", "key", "z");
    await_place(game, -6.7, 1, false);
    XDOTOOL("key", "z");
    await_place(game, -6.7, 0, false);

    XDOTOOL("key", "r");
    await_place(game, -6.7, 0, true);
    ck_assert_ptr_null(strstr(process_log(game), "error"));
    process_finish(game, SIGTERM);
    process_finish(bot, 0);
    test_server_stop(&server);
    desktop_stop(desktop);
}

static bool is_magenta(uint32_t colour)
{
    return colour == 0xFF00FF;
}

static int count_fills(Process *game)
{
    int count = 0;
    for (const char *at = process_log(game); (at = strstr(at, COMPLETE)); at++)
        count++;
    return count;
}

// The camera looks down on three levels of land, so any sky is a hole.
TEST(no_hole_appears_during_a_step)
{
    Process *desktop = desktop_start();
    TestServer server = test_server_start(ARGS(AXIS_ON));
    Process *bot = bot_start(server.address, "scout", ARGS("--reach=64"));
    VoxelPos spawn = bot_where(bot);
    char position[64];
    snprintf(position, sizeof position, "--pos=%d,%d,%d", spawn.x, spawn.y + 40, spawn.z);
    Process *game = desktop_start_game(
        ARGS(server.address, position, "--look=0,-70", "--reach=2048", "--debug-view=holes"));
    desktop_await_log(game, COMPLETE, 1);
    desktop_snapshot(game);
    desktop_snapshot(game); // so the first one's frame is on the screen
    for (int step = 0; step < STEPS; step++) {
        int fills = count_fills(game);
        XDOTOOL("key", "x");
        for (; count_fills(game) == fills; clock_sleep(POLL_SECONDS / 2))
            ck_assert_int_eq(desktop_count_pixels(is_magenta), 0);
    }
    ck_assert_double_eq(desktop_snapshot(game).w, STEPS);
    process_finish(game, SIGTERM);
    process_finish(bot, 0);
    test_server_stop(&server);
    desktop_stop(desktop);
}

static Outcome *screenshot(const char *const *more)
{
    static Outcome outcome;
    process_run(ARGS(PROGRAM("farfield"), "--size=64x48", "--reach=64", "--screenshot=a.png",
                     more[0], more[1], more[2]),
                NULL, &outcome);
    return &outcome;
}

TEST(a_screenshot_is_taken_in_any_slice_of_a_private_world_but_not_without_the_axis)
{
    const Outcome *outcome = screenshot(ARGS("--seed=1", "--pos=10.2,900,30,-40.25", "--turned"));
    ck_assert_msg(outcome->code == 0, "%s", outcome->log);
    ck_assert_ptr_nonnull(strstr(outcome->log, "--pos 10.50,900.00,30.00,-40.25 --turned"));

    TestServer server = test_server_start(NULL);
    for (int turned = 0; turned <= 1; turned++) {
        outcome = screenshot(ARGS(server.address, turned ? "--turned" : "--pos=1,900,3,4", NULL));
        ck_assert_int_eq(outcome->code, 1);
        ck_assert_ptr_nonnull(strstr(outcome->log, "this server has no fourth axis"));
    }
    test_server_stop(&server);
}
