#include "client/settings/bindings.h"

#include "common/parse.h"
#include "common/text.h"

#include <SDL.h>
#include <unicode/uchar.h>

// In the order of SDL's numbers, which start at one.
static const char *const mouse_names[] = {"Mouse Left", "Mouse Middle", "Mouse Right", "Mouse 4",
                                          "Mouse 5"};

Button button_of_mouse(int sdl_button)
{
    return SDL_NUM_SCANCODES + sdl_button - SDL_BUTTON_LEFT;
}

static const char *button_name(Button button)
{
    return button < SDL_NUM_SCANCODES ? SDL_GetScancodeName((SDL_Scancode)button)
                                      : mouse_names[button - SDL_NUM_SCANCODES];
}

bool button_parse(const char *name, Button *button, Error *error)
{
    Suggestion suggestion = {.typed = name};
    for (*button = 0; *button < SDL_NUM_SCANCODES + (int)COUNT_OF(mouse_names); ++*button) {
        const char *candidate = button_name(*button);
        if (strcasecmp(name, candidate) == 0)
            return *button != SDL_SCANCODE_ESCAPE ||
                   error_set(error, "Escape is kept for the menu");
        if (*candidate)
            suggestion_offer(&suggestion, candidate);
    }
    return error_set(error, "no key is called \"%s\"; the nearest is \"%s\"", name,
                     suggestion.nearest);
}

KeyLabel button_label(Button button)
{
    KeyLabel label;
    SDL_Keycode key = button < SDL_NUM_SCANCODES ? SDL_GetKeyFromScancode((SDL_Scancode)button) : 0;
    bool is_character = key > ' ' && !(key & SDLK_SCANCODE_MASK);
    const char *name = SDL_GetKeyName(is_character ? u_toupper(key) : key);
    text_copy(label.text, sizeof label.text, !button ? "none" : *name ? name : button_name(button));
    return label;
}

bool button_is_typed_as(Button button, const char *text)
{
    return button == SDL_SCANCODE_SLASH && strcmp(text, "/") == 0;
}

Action bindings_find(const Button bindings[ACTION_COUNT], Button button)
{
    Action action = 0;
    while (action < ACTION_COUNT && (!button || bindings[action] != button))
        action++;
    return action;
}

const char *action_help(Action action)
{
#define AS_HELP(action, setting, key, help) help,
    static const char *const helps[] = {ACTIONS(AS_HELP)};
    return helps[action];
}
