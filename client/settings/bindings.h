// What a player can do with a key or a mouse button, and which one does it.
#pragma once

#include "common/error.h"

// X(action, setting, default key, what it does)
#define ACTIONS(X)                                                       \
    X(ACTION_FORWARD, "key_forward", "W", "forward")                     \
    X(ACTION_BACK, "key_back", "S", "back")                              \
    X(ACTION_LEFT, "key_left", "A", "left")                              \
    X(ACTION_RIGHT, "key_right", "D", "right")                           \
    X(ACTION_UP, "key_up", "Space", "jump, swim or fly up")              \
    X(ACTION_DOWN, "key_down", "Left Shift", "dive or fly down")         \
    X(ACTION_RUN, "key_run", "Left Ctrl", "run or boost")                \
    X(ACTION_FLY, "key_fly", "F", "fly or walk")                         \
    X(ACTION_GHOST, "key_ghost", "G", "fly through land")                \
    X(ACTION_FASTER, "key_faster", "=", "fly faster")                    \
    X(ACTION_SLOWER, "key_slower", "-", "fly slower")                    \
    X(ACTION_LOOK_LEFT, "key_look_left", "Left", "turn left")            \
    X(ACTION_LOOK_RIGHT, "key_look_right", "Right", "turn right")        \
    X(ACTION_LOOK_UP, "key_look_up", "Up", "look up")                    \
    X(ACTION_LOOK_DOWN, "key_look_down", "Down", "look down")            \
    X(ACTION_DIG, "key_dig", "Mouse Left", "dig")                        \
    X(ACTION_PLACE, "key_place", "Mouse Right", "place")                 \
    X(ACTION_PICK, "key_pick", "Mouse Middle", "copy a material")        \
    X(ACTION_MATERIALS, "key_materials", "E", "choose materials")        \
    X(ACTION_GLOBE, "key_globe", "M", "show the globe")                  \
    X(ACTION_ZOOM, "key_zoom", "C", "zoom")                              \
    X(ACTION_HAND_LAMP, "key_hand_lamp", "L", "hand lamp")               \
    X(ACTION_STEP_MINUS, "key_step_minus", "Z", "step back in w (blue)") \
    X(ACTION_STEP_PLUS, "key_step_plus", "X", "step on in w (red)")      \
    X(ACTION_TURN, "key_turn", "R", "turn into w, or back")              \
    X(ACTION_PEEK, "key_peek", "Q", "peek along w")                      \
    X(ACTION_TOOLS, "key_tools", "B", "building tools")                  \
    X(ACTION_NEXT_TOOL, "key_next_tool", "Tab", "next tool")             \
    X(ACTION_CANCEL, "key_cancel", "Backspace", "stop a tool at work")   \
    X(ACTION_BLAME, "key_blame", "I", "ask who placed it")               \
    X(ACTION_CHAT, "key_chat", "T", "chat")                              \
    X(ACTION_COMMAND, "key_command", "/", "type a command")              \
    X(ACTION_HELP, "key_help", "F1", "list the keys")                    \
    X(ACTION_SCREENSHOT, "key_screenshot", "F2", "save a screenshot")    \
    X(ACTION_PHOTO, "key_photo", "P", "photo mode")                      \
    X(ACTION_STATISTICS, "key_statistics", "F3", "show statistics")      \
    X(ACTION_HIDE, "key_hide_hud", "F4", "hide the HUD")                 \
    X(ACTION_SETTINGS, "key_settings", "F11", "settings")

typedef enum {
#define AS_ENUMERATOR(action, setting, key, help) action,
    ACTIONS(AS_ENUMERATOR)
#undef AS_ENUMERATOR
    ACTION_COUNT,
} Action;

enum {
    KEY_NAME_SIZE = 32,
};

// A key by its place on the keyboard (an SDL scancode) or a mouse button. Zero is none.
typedef int Button;

Button button_of_mouse(int sdl_button);
// Keys have the names that they bear on a US keyboard. Empty text is no button.
bool button_parse(const char *name, Button *button, Error *error);
typedef struct {
    char text[KEY_NAME_SIZE];
} KeyLabel;

// What is printed on the key in the keyboard layout that is in use now; "none" for no button.
KeyLabel button_label(Button button);
// True if typing this text does what the button does. "/" does, wherever a layout has put it.
bool button_is_typed_as(Button button, const char *text);
// The first action that a button is bound to, or ACTION_COUNT.
Action bindings_find(const Button bindings[ACTION_COUNT], Button button);
const char *action_help(Action action);
