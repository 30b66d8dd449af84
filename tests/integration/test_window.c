// Playing through a real window. The players stand on a platform above all land, so that nothing
// here depends on the generator.
#include "common/clock.h"
#include "common/image.h"
#include "common/paths.h"
#include "tests/support/admin.h"
#include "tests/support/desktop.h"
#include "tests/support/test.h"

#include <math.h>
#include <signal.h>

#define ON_PLATFORM "--pos=0.5,2002.7,0.5"
#define COMPLETE "the view is complete"

static Process *desktop;
static TestServer server;
static Process *bot;

// The floor's top is at y = 2001, and a wall's face at z = -3.
static void set_up(const char *const *server_flags, const char *const *bot_flags)
{
    desktop = desktop_start();
    server = test_server_start(server_flags);
    bot = bot_start(server.address, "viewer", bot_flags ? bot_flags : ARGS("--reach=64"));
    bot_do(bot, "tp 4.5 2001 4.5");
    bot_do(bot, "fill -8 1997 -8 8 2000 8 stone");
    bot_do(bot, "fill -8 2001 -5 8 2004 -4 stone");
}

static void stop_server(void)
{
    process_finish(bot, 0);
    test_server_stop(&server);
}

// Quit is the menu's last button.
static void quit_by_menu(Process *game)
{
    XDOTOOL("key", "Escape", "Up", "Return");
    ck_assert_int_eq(process_finish(game, 0), 0);
}

static Snapshot await_eye(Process *game, double y, double z)
{
    Snapshot snapshot;
    do
        snapshot = desktop_snapshot(game);
    while (fabs(snapshot.eye.y - y) > 0.015 || fabs(snapshot.eye.z - z) > 0.015);
    return snapshot;
}

TEST(a_player_walks_digs_places_quits_and_returns_to_find_it_so)
{
    set_up(NULL, NULL);
    stop_server();
    Process *game = desktop_start_game(ARGS("--world=world.db", ON_PLATFORM, "--look=0,0"));
    desktop_await_log(game, COMPLETE, 1);
    await_eye(game, 2002.7, 0.5);
    XDOTOOL("key", "f", "keydown", "w");
    await_eye(game, 2002.62, -2.7);
    // The brick can only go where the dig made room, since the player stands against the wall.
    XDOTOOL("keyup", "w", "click", "1", "key", "2", "click", "3");
    while (desktop_snapshot(game).pitch > -90)
        XDOTOOL("mousemove_relative", "0", "150");
    XDOTOOL("click", "1");
    Snapshot left = await_eye(game, 2001.62, -2.7);
    quit_by_menu(game);

    game = desktop_start_game(ARGS("--world=world.db"));
    desktop_await_log(game, COMPLETE, 1);
    Snapshot returned = await_eye(game, left.eye.y, left.eye.z);
    ck_assert_double_eq_tol(returned.eye.x, left.eye.x, 0.015);
    ck_assert_double_eq(returned.pitch, -90);
    quit_by_menu(game);

    server = test_server_start(NULL);
    bot = bot_start(server.address, "inspector", ARGS("--reach=64"));
    bot_do(bot, "tp 4.5 2001 4.5");
    bot_do(bot, "wait");
    ck_assert(bot_sees(bot, (VoxelPos){0, 2002, -4}, "brick"));
    ck_assert(bot_sees(bot, (VoxelPos){0, 2000, -3}, "air"));
    stop_server();
    desktop_stop(desktop);
}

static int count_magenta(const char *path, int *width)
{
    Image image;
    Error error;
    ck_assert_msg(image_read_png(&image, path, &error), "%s", error.message);
    int count = 0;
    for (int i = 0; i < image.width * image.height; i++)
        count += memcmp(image.pixels + i * IMAGE_CHANNELS, "\xFF\x00\xFF", IMAGE_CHANNELS) == 0;
    *width = image.width;
    image_free(&image);
    return count;
}

static void await_panel(bool open)
{
    // Just inside the left edge of the settings panel, which is darker than any land at noon.
    for (;; clock_sleep(0.02)) {
        uint32_t pixel = desktop_pixel(DESKTOP_WIDTH / 2 - 126, DESKTOP_HEIGHT / 2);
        if (((pixel >> 16) < 0x28 && (pixel >> 8 & 0xFF) < 0x30 && (pixel & 0xFF) > 0x28) == open)
            return;
    }
}

TEST(a_preset_chosen_in_the_panel_fills_the_view_and_is_remembered)
{
    set_up(NULL, NULL);
    Process *game = desktop_start_game(ARGS(server.address, "--pos=0.5,2020,0.5", "--look=0,-90",
                                            "--fov=20", "--debug-view=holes"));
    desktop_await_log(game, "quality=low reach=128", 1);
    desktop_await_log(game, COMPLETE, 1);
    await_panel(false);
    XDOTOOL("key", "F11");
    await_panel(true);
    XDOTOOL("key", "Right", "F11");
    desktop_await_log(game, "quality=medium reach=16384", 1);
    desktop_await_log(game, "msaa=2", 1);
    desktop_await_log(game, COMPLETE " to 16384 m", 1);

    XDOTOOL("search", "--name", "Farfield", "windowsize", "360", "300");
    int width = 0;
    while (width != 360)
        ck_assert_int_eq(count_magenta(desktop_snapshot(game).path, &width), 0);
    quit_by_menu(game);

    static Outcome outcome;
    process_run(ARGS(PROGRAM("farfield"), "--print-config"), NULL, &outcome);
    ASSERT_CONTAINS(outcome.out, "quality = medium\n");
    ASSERT_CONTAINS(outcome.out, "fov = 70\n"); // a flag is not remembered
    stop_server();
    desktop_stop(desktop);
}

static void await_lenses(int count)
{
    char wanted[32];
    snprintf(wanted, sizeof wanted, "\nfarfield_lenses %d\n", count);
    while (!strstr(metrics_get(&server, "/metrics"), wanted))
        clock_sleep(0.05);
}

TEST(the_zoom_key_asks_for_a_lens_and_the_wheel_sets_its_power)
{
    set_up(ARGS("--set", "metrics_port=auto"), NULL);
    Process *game = desktop_start_game(ARGS(server.address, ON_PLATFORM, "--look=90,0"));
    desktop_await_log(game, COMPLETE, 1);
    XDOTOOL("keydown", "c", "click", "--repeat", "8", "--delay", "1", "4", "click", "5");
    await_lenses(1);
    XDOTOOL("keyup", "c");
    await_lenses(0);
    quit_by_menu(game);

    static Outcome outcome;
    process_run(ARGS(PROGRAM("farfield"), "--print-config"), NULL, &outcome);
    ASSERT_CONTAINS(outcome.out, "zoom = 28\n");
    stop_server();
    desktop_stop(desktop);
}

TEST(a_player_joins_from_the_menu_gives_the_password_when_asked_and_chats)
{
    set_up(ARGS("--set=password=open sesame"), ARGS("--reach=64", "--password=open sesame"));
    setenv("FARFIELD_KEY_CHAT", "Y", 1);
    Process *game = desktop_start_game(ARGS("--seed=1", "--name=builder"));
    desktop_await_log(game, COMPLETE, 1);
    XDOTOOL("key", "Escape", "Up", "Up", "Up", "Return", "type", server.address);
    XDOTOOL("key", "Return");
    desktop_await_log(game, "needs a password", 1);
    XDOTOOL("type", "open sesame");
    XDOTOOL("key", "Return");
    desktop_await_log(game, COMPLETE, 2);

    XDOTOOL("type", "ygood morning");
    XDOTOOL("key", "Return");
    while (!strstr(bot_do(bot, "heard"), "<builder> good morning"))
        bot_do(bot, "sleep 0.05");
    bot_do(bot, "say добрый день");
    desktop_await_log(game, "<viewer> добрый день", 1);
    ck_assert_ptr_null(strstr(process_log(game), "sesame"));
    quit_by_menu(game);
    stop_server();
    desktop_stop(desktop);
}

TEST(a_drag_spins_the_globe_and_a_click_goes_there)
{
    desktop = desktop_start();
    Process *game = desktop_start_game(ARGS("--seed=1", ON_PLATFORM, "--time=12:00"));
    desktop_await_log(game, COMPLETE, 1);
    XDOTOOL("key", "m");
    // The player's mark is the only pure red, and is drawn once there is a planet.
    while (desktop_pixel(DESKTOP_WIDTH / 2, DESKTOP_HEIGHT / 2) >> 8 != 0xFF40)
        clock_sleep(0.02);
    XDOTOOL("mousemove", "260", "160", "mousedown", "1", "mousemove", "200", "160", "mouseup", "1");
    XDOTOOL("click", "1");
    desktop_await_log(game, COMPLETE, 2);
    Point eye = desktop_snapshot(game).eye;
    ck_assert_msg(eye.x > 80000 && eye.x < 120000 && fabs(eye.z) < 15000 && eye.y < 2000,
                  "%g,%g,%g", eye.x, eye.y, eye.z);
    quit_by_menu(game);
    desktop_stop(desktop);
}

TEST(a_server_that_goes_away_ends_the_game_with_the_reason)
{
    set_up(NULL, NULL);
    Process *game =
        desktop_start_game(ARGS(server.address, ON_PLATFORM, "--set=reconnect_attempts=0"));
    desktop_await_log(game, COMPLETE, 1);
    stop_server();
    process_await_log(game, "farfield: disconnected from 127.0.0.1:");
    ASSERT_CONTAINS(process_log(game), "the server is shutting down");
    ck_assert_int_eq(process_finish(game, 0), 1);
    desktop_stop(desktop);
}

TEST(a_killed_game_takes_its_private_server_with_it)
{
    desktop = desktop_start();
    Process *game = desktop_start_game(ARGS("--world=world.db", "--seed=1", ON_PLATFORM));
    desktop_await_log(game, COMPLETE, 1);
    ck_assert(path_exists("world.db-wal"));
    process_finish(game, SIGKILL);
    while (path_exists("world.db-wal")) // SQLite removes it when the server closes the world
        clock_sleep(0.02);
    desktop_stop(desktop);
}
