// Creating, renaming and choosing one's own worlds, through a real window.
#include "client/launcher/worlds.h"
#include "tests/support/bot.h"
#include "tests/support/desktop.h"
#include "tests/support/save_tool.h"
#include "tests/support/test.h"

#include <signal.h>

#define JOINED "info: joined "
#define OPEN_LIST "Escape", "Up", "Up", "Return"

static const char *path_of(const char *name)
{
    static PrivateWorld world;
    ck_assert(worlds_find(name, &world, &(Error){0}));
    return world.path;
}

static double info_of(const char *name, const char *field)
{
    return json_number(SAVE_TOOL("info", path_of(name), "--json"), field);
}

// Types with Tab's help, and waits for the server's answer.
static void place_gold(Process *game)
{
    XDOTOOL("type", "/fil\t0 2020 0 0 2020 0 gol\t\r/unknown\r");
    desktop_await_log(game, "no command 'unknown'", 1);
}

TEST(a_player_creates_a_world_renames_it_from_inside_and_returns_to_it)
{
    Process *desktop = desktop_start();
    Process *game = desktop_start_game(ARGS("--reach=64"));
    desktop_await_log(game, JOINED, 1);
    XDOTOOL("key", OPEN_LIST, "Return", "type", "Home\t7\r");
    desktop_await_log(game, JOINED, 2);
    ck_assert(info_of("Home", "seed") == 7);

    // It is the first in the list, as the last played.
    XDOTOOL("key", OPEN_LIST, "Down", "Down", "Return", "type", " town\r");
    desktop_await_log(game, JOINED, 3);
    ck_assert(!path_exists(path_of("Home")) && path_exists(path_of("default")));
    process_finish(game, SIGTERM);

    game = desktop_start_game(ARGS("--reach=64"));
    desktop_await_log(game, "the view is complete", 1);
    place_gold(game);
    XDOTOOL("key", OPEN_LIST, "Up", "Up", "Up", "Return");
    desktop_await_log(game, JOINED, 2);
    process_finish(game, SIGTERM);
    ck_assert(info_of("Home town", "edited_voxels") == 1 &&
              info_of("default", "edited_voxels") == 0);
    desktop_stop(desktop);
}
