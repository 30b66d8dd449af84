// Keys, as SDL delivers them, in a game that has lost its world. Nothing is drawn.
#include "client/input.h"
#include "common/text.h"
#include "tests/support/test.h"

static Launch launch;
static Window window;
static App app = {.launch = &launch, .prefs = &launch.prefs, .window = &window};

static void open_screen(Screen screen)
{
    setenv("SDL_VIDEODRIVER", "dummy", 1);
    ck_assert_msg(SDL_Init(SDL_INIT_VIDEO) == 0, "%s", SDL_GetError());
    window.handle = SDL_CreateWindow("", 0, 0, 800, 640, 0);
    settings_reset(&prefs_table, app.prefs);
    prefs_bindings(app.prefs, app.bindings);
    app.canvas.atlas = atlas_create(&(Error){0});
    app.ui.canvas = &app.canvas;
    app.screen = screen;
    ck_assert(window.handle && app.canvas.atlas);
}

static void press(SDL_Scancode key)
{
    SDL_Keysym keysym = {.scancode = key, .sym = SDL_GetKeyFromScancode(key)};
    ck_assert_int_eq(SDL_PushEvent(&(SDL_Event){.key = {.type = SDL_KEYDOWN, .keysym = keysym}}),
                     1);
    input_poll(&app);
}

static const SDL_Scancode idle_keys[] = {SDL_SCANCODE_Q, SDL_SCANCODE_F3};

TEST_LOOP(any_key_stops_the_count_to_quitting, COUNT_OF(idle_keys))
{
    open_screen(SCREEN_MENU);
    app.quit_time = 8;
    press(idle_keys[_i]);
    ck_assert_double_eq(app.quit_time, 0);
}

// A screen takes an idle event for the pass that draws, which needs that frame's figures.
TEST(a_key_that_means_nothing_does_not_run_the_screen)
{
    open_screen(SCREEN_MENU);
    press(SDL_SCANCODE_Q);
    ck_assert_int_eq(app.ui.count, 0);
    press(SDL_SCANCODE_DOWN);
    ck_assert_int_gt(app.ui.count, 0);
}

TEST(choosing_a_slot_changes_no_setting_and_filling_one_does)
{
    open_screen(SCREEN_MATERIALS);
    text_copy(app.prefs->hotbar, HOTBAR_TEXT_SIZE, "sand");
    ck_assert(hotbar_parse(&app.hotbar, app.prefs->hotbar, &(Error){0}));
    press(SDL_SCANCODE_2);
    ck_assert_int_eq(app.hotbar.chosen, 1);
    ck_assert_str_eq(app.prefs->hotbar, "sand");
    press(SDL_SCANCODE_RETURN);
    ASSERT_CONTAINS(app.prefs->hotbar, "sand, water, stone");
}

TEST(joining_without_an_address_asks_for_one)
{
    open_screen(SCREEN_JOIN);
    press(SDL_SCANCODE_RETURN);
    ck_assert_int_eq(app.screen, SCREEN_JOIN);
    ASSERT_CONTAINS(app.join.mistake.message, "type the server's address");
}
