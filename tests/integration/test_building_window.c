// The building tools through a real window, over a platform above all land.
#include "client/ui/theme.h"
#include "common/clock.h"
#include "tests/support/bot.h"
#include "tests/support/desktop.h"
#include "tests/support/test.h"

#define COMPLETE "the view is complete"

static Process *desktop, *bot, *game;
static TestServer server;

static void await_voxel(VoxelPos voxel, const char *material)
{
    while (!bot_sees(bot, voxel, material))
        bot_do(bot, "sleep 0.02");
}

// The east edge of the gold is about ten pixels to the right of the crosshair.
static bool shows_selection(void)
{
    for (int x = 8; x <= 13; x++)
        if (desktop_pixel(DESKTOP_WIDTH / 2 + x, DESKTOP_HEIGHT / 2 - 17) == COLOUR_ACCENT >> 8)
            return true;
    return false;
}

// One voxel east of the crosshair, where the floor is grey.
static bool shows_gold(void)
{
    uint32_t colour = desktop_pixel(DESKTOP_WIDTH / 2 + 24, DESKTOP_HEIGHT / 2 - 4);
    return (int)(colour >> 16) > (int)(colour & 0xFF) + 40;
}

static void await_screen(bool (*shows)(void), bool wanted)
{
    while (shows() != wanted)
        clock_sleep(0.02);
}

// The player looks straight down on 0,2000,0, which is the floor's one voxel of marble. A bar of
// gold runs north from beside it.
static void set_up(bool turned, const char *renderer)
{
    desktop = desktop_start();
    server = test_server_start(ARGS("--set=fourth_axis=on"));
    bot = bot_start(server.address, "viewer", ARGS("--reach=64"));
    bot_do(bot, "tp 0.5 2003 7.5");
    if (turned)
        bot_do(bot, "turn");
    bot_do(bot, "fill -8 2000 -8 8 2000 8 stone");
    bot_do(bot, "set 0 2000 0 marble");
    bot_do(bot, "fill 0 2000 -2 0 2000 -1 gold");
    game = desktop_start_game(ARGS(server.address, "--name=mason", "--pos=0.5,2012,0.5",
                                   "--look=0,-90", renderer, turned ? "--turned" : NULL));
    desktop_await_log(game, COMPLETE, 1);
    // Until the player has arrived, and learns who laid the floor.
    while (!strstr(process_log(game), "the marble at")) {
        XDOTOOL("key", "i");
        desktop_snapshot(game); // lets a frame pass, so that questions do not pile up
    }
    ASSERT_CONTAINS(process_log(game), "placed by viewer");
}

static void tear_down(void)
{
    XDOTOOL("key", "Escape", "Up", "Return");
    ck_assert_int_eq(process_finish(game, 0), 0);
    process_finish(bot, 0);
    test_server_stop(&server);
    desktop_stop(desktop);
}

TEST_LOOP(a_player_selects_copies_rotates_pastes_undoes_and_redoes, 2)
{
    set_up(_i, _i ? "--set=renderer=trace" : "--set=renderer=raster");
    ck_assert(!shows_selection());
    XDOTOOL("key", "b", "Down", "Return", "click", "1", "click", "3", "key", "ctrl+c");
    desktop_await_log(game, "holds 1 x 1 x 1", 1);
    XDOTOOL("key", "ctrl+Up", "ctrl+Up");
    await_screen(shows_selection, true);
    ck_assert(!shows_gold());
    XDOTOOL("key", "ctrl+c", "ctrl+r");
    await_screen(shows_gold, true);
    ck_assert(bot_sees(bot, (VoxelPos){1, 2001, 0}, "air")); // it is only a ghost

    XDOTOOL("click", "1");
    await_voxel((VoxelPos){1, 2001, 0}, "gold");
    await_voxel((VoxelPos){-1, 2001, 0}, "marble");
    XDOTOOL("key", "ctrl+z");
    await_voxel((VoxelPos){1, 2001, 0}, "air");
    await_voxel((VoxelPos){-1, 2001, 0}, "air");
    XDOTOOL("key", "ctrl+y");
    await_voxel((VoxelPos){1, 2001, 0}, "gold");
    ck_assert(bot_sees(bot, (VoxelPos){0, 2000, 0}, "marble")); // no click has dug
    tear_down();
}

TEST(a_brush_takes_its_radius_from_the_wheel_and_repeats_while_it_is_held)
{
    set_up(false, "--set=renderer=raster");
    // From 12 m to 4 m, at which a stroke raises the middle by 1 m.
    XDOTOOL("key", "--repeat", "5", "Tab", "click", "--repeat", "6", "--delay", "10", "5",
            "mousedown", "1");
    while (bot_sees(bot, (VoxelPos){0, 2003, 0}, "air"))
        bot_do(bot, "sleep 0.02");
    XDOTOOL("mouseup", "1");
    ck_assert(bot_sees(bot, (VoxelPos){4, 2001, 0}, "air"));
    tear_down();
}
