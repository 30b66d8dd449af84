// Keys, as SDL delivers them, in a game that has lost its world. Nothing is drawn.
#include "client/input.h"
#include "client/screens/screens.h"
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
    app.ui.canvas = &app.canvas;
    app.screen = screen;
    ck_assert(window.handle && canvas_open(&app.canvas, &(Error){0}));
}

static void queue_key(SDL_Scancode key)
{
    SDL_Keysym keysym = {.scancode = key, .sym = SDL_GetKeyFromScancode(key)};
    ck_assert_int_eq(SDL_PushEvent(&(SDL_Event){.key = {.type = SDL_KEYDOWN, .keysym = keysym}}),
                     1);
}

static void press(SDL_Scancode key)
{
    queue_key(key);
    input_poll(&app);
}

// SDL_TEXTINPUT or SDL_TEXTEDITING, which keep their text in the same place.
static void send_text(SDL_EventType type, const char *text)
{
    SDL_Event event = {.type = type};
    text_copy(event.text.text, sizeof event.text.text, text);
    ck_assert_int_eq(SDL_PushEvent(&event), 1);
    input_poll(&app);
}

static void start_steering(void)
{
    static GameSession session;
    open_screen(SCREEN_PLAY);
    app.session = &session;
    app.play.started = true;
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

// A key that an input method takes is never seen.
TEST_LOOP(an_input_method_is_off_while_steering_and_its_first_phrase_is_kept, 2)
{
    window.software = _i;
    start_steering();
    ck_assert(!SDL_IsTextInputActive());
    press(SDL_SCANCODE_T);
    ck_assert(SDL_IsTextInputActive());
    send_text(SDL_TEXTINPUT, "你好");
    ck_assert_str_eq(app.chat.editor.text, "你好");
    press(SDL_SCANCODE_ESCAPE);
    ck_assert(!SDL_IsTextInputActive());
    canvas_close(&app.canvas);
}

TEST(a_syllable_comes_before_the_space_that_ended_it)
{
    start_steering();
    press(SDL_SCANCODE_T);
    send_text(SDL_TEXTEDITING, "녕");
    queue_key(SDL_SCANCODE_SPACE);
    SDL_PushEvent(&(SDL_Event){.text = {.type = SDL_TEXTINPUT, .text = " "}});
    send_text(SDL_TEXTINPUT, "녕");
    send_text(SDL_TEXTINPUT, "녕");
    ck_assert_str_eq(app.chat.editor.text, "녕 녕");
    canvas_close(&app.canvas);
}

TEST(the_key_that_opens_the_chat_types_nothing)
{
    start_steering();
    queue_key(SDL_SCANCODE_T);
    send_text(SDL_TEXTINPUT, "t");
    send_text(SDL_TEXTINPUT, "o");
    ck_assert_str_eq(app.chat.editor.text, "o");
}

TEST(a_typed_slash_opens_a_command_and_chooses_no_slot)
{
    start_steering();
    queue_key(SDL_SCANCODE_7);
    send_text(SDL_TEXTINPUT, "/");
    ck_assert(app.screen == SCREEN_CHAT && app.hotbar.chosen == 0);
    ck_assert_str_eq(app.chat.editor.text, "/");
}

static size_t draw_screen(void)
{
    screens_draw(&app, true);
    size_t quads = app.canvas.quads.count;
    input_poll(&app);
    return quads;
}

TEST(text_that_is_being_composed_is_shown_and_the_input_method_follows_the_caret)
{
    open_screen(SCREEN_JOIN);
    size_t empty = draw_screen();
    SDL_Rect start = app.input_method_place;
    ck_assert(start.x > 0 && start.y > 0 && start.h > 0);
    send_text(SDL_TEXTEDITING, "にほん");
    ck_assert_uint_eq(draw_screen(), empty + 2 * 3); // each letter and its underline
    ck_assert_int_ge(app.input_method_place.x, start.x + 40);
    ck_assert_str_eq(app.join.address.text, "");
    send_text(SDL_TEXTINPUT, "日本");
    ck_assert_uint_eq(draw_screen(), empty + 2);
    ck_assert_str_eq(app.join.address.text, "日本");
    canvas_close(&app.canvas);
}

TEST(the_key_of_the_picker_types_during_a_search_and_closes_it_afterwards)
{
    start_steering();
    press(SDL_SCANCODE_E);
    send_text(SDL_TEXTINPUT, "lamp r");
    queue_key(SDL_SCANCODE_E);
    send_text(SDL_TEXTINPUT, "e");
    press(SDL_SCANCODE_RETURN);
    ck_assert_int_eq(app.hotbar.slots[0], MATERIAL_LAMP_RED);
    press(SDL_SCANCODE_E);
    ck_assert_int_eq(app.screen, SCREEN_PLAY);
}
