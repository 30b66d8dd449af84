// Typing into a real window on other keyboard layouts. Keys are pressed by their X keycodes, which
// name places on the keyboard.
#include "client/settings/bindings.h"
#include "tests/support/desktop.h"
#include "tests/support/test.h"

#include <SDL.h>
#include <signal.h>

#define KEY_7 "16"
#define KEY_T "28"
#define CTRL_V "ctrl+55"
#define KEY_PERIOD "60"

static void use_layout(const char *layout)
{
    desktop_send(ARGS("setxkbmap", layout));
}

static Process *start_game(void)
{
    Process *game = desktop_start_game(ARGS("--seed=1", "--name=typist", "--pos=0,2000,0"));
    desktop_await_log(game, "the view is complete", 1);
    return game;
}

TEST(slash_opens_a_command_and_ctrl_v_pastes_on_any_layout)
{
    static const char *const slashes[][2] = {{"de", "shift+" KEY_7}, {"fr", "shift+" KEY_PERIOD}};
    static const char *const without_latin[] = {"ru", "gr", "il"};
    Process *desktop = desktop_start();
    Process *game = start_game();
    for (int i = 0; i < (int)COUNT_OF(slashes); i++) {
        use_layout(slashes[i][0]);
        XDOTOOL("key", slashes[i][1], "t", "t", "Return");
        desktop_await_log(game, "no command 'tt'", i + 1);
    }

    desktop_send(ARGS("sh", "-c", "printf '你好 שלום' > clipboard"));
    Process *clipboard =
        process_start(ARGS("xclip", "-quiet", "-selection", "clipboard", "clipboard"), NULL);
    process_await_log(clipboard, "Waiting");
    for (int i = 0; i < (int)COUNT_OF(without_latin); i++) {
        use_layout(without_latin[i]);
        XDOTOOL("key", KEY_T, CTRL_V, "Return");
        desktop_await_log(game, "<typist> 你好 שלום\n", i + 1);
    }

    static Outcome outcome;
    process_run(ARGS("xprop", "-name", "Farfield"), NULL, &outcome);
    ASSERT_CONTAINS(outcome.out, "_NET_WM_PID");
    ck_assert_ptr_null(strstr(outcome.out, "BYPASS_COMPOSITOR"));
    process_finish(clipboard, SIGTERM);
    process_finish(game, SIGTERM);
    desktop_stop(desktop);
}

TEST(keys_are_named_as_the_layout_prints_them)
{
    static const char *const forwards[][2] = {{"us", "W"}, {"fr", "Z"}, {"ru", "Ц"}};
    Process *desktop = desktop_start();
    setenv("SDL_VIDEODRIVER", "x11", 1);
    for (size_t i = 0; i < COUNT_OF(forwards); i++) {
        use_layout(forwards[i][0]);
        ck_assert_msg(SDL_Init(SDL_INIT_VIDEO) == 0, "%s", SDL_GetError());
        KeyLabel forward = button_label(SDL_SCANCODE_W);
        KeyLabel down = button_label(SDL_SCANCODE_LSHIFT);
        ck_assert_str_eq(forward.text, forwards[i][1]);
        ck_assert_str_eq(down.text, "Left Shift");
        SDL_Quit();
    }
    desktop_stop(desktop);
}
