#include "client/input.h"

#include "client/game/building.h"
#include "client/game/photo_mode.h"
#include "client/game/play.h"
#include "client/screens/screens.h"
#include "client/tool_keys.h"
#include "client/typing.h"

static void toggle_screen(App *app, Screen screen)
{
    app_show(app, app->screen == screen ? SCREEN_PLAY : screen);
}

// These work on any screen that is not typed into. False for the other actions.
static bool act_anywhere(App *app, Action action)
{
    if (action == ACTION_SETTINGS)
        toggle_screen(app, SCREEN_SETTINGS);
    else if (action == ACTION_HELP)
        toggle_screen(app, SCREEN_KEYS);
    else if (action == ACTION_MATERIALS && app_in_world(app) &&
             (app->screen == SCREEN_PLAY || app->screen == SCREEN_MATERIALS ||
              app->screen == SCREEN_TOOLBOX))
        toggle_screen(app, SCREEN_MATERIALS);
    else if (action == ACTION_TOOLS && app_is_steering(app))
        building_open_toolbox(app);
    else if (action == ACTION_TOOLS && app->screen == SCREEN_TOOLBOX)
        app_show(app, SCREEN_PLAY);
    else if (action == ACTION_GLOBE && (app_is_steering(app) || app->screen == SCREEN_GLOBE))
        play_toggle_globe(app);
    else if (action == ACTION_PHOTO && (app_is_steering(app) || app->screen == SCREEN_PHOTO))
        photo_mode_toggle(app);
    else if (action == ACTION_SCREENSHOT && app->screen == SCREEN_PHOTO)
        photo_mode_save(app);
    else if (action == ACTION_STATISTICS)
        app->show_statistics = !app->show_statistics;
    else if (action == ACTION_HIDE)
        app->hide_hud = !app->hide_hud;
    else if (action == ACTION_SCREENSHOT)
        app->wants_screenshot = app_in_world(app);
    else
        return false;
    return true;
}

static void act_in_world(App *app, Action action)
{
    if (action == ACTION_CHAT || action == ACTION_COMMAND) {
        chat_start_typing(&app->chat, action == ACTION_COMMAND ? "/" : "");
        app_show(app, SCREEN_CHAT);
        return;
    }
    app->held[action] = app->tapped[action] = true;
    play_act(app, action);
}

// False if the button does nothing here.
static bool press(App *app, Button button)
{
    bool used = false;
    if (app->play.photo.saving) // no stray key may throw it away
        return false;
    for (Action action = 0; action < ACTION_COUNT && !app_takes_text(app); action++) {
        if (!button || app->bindings[action] != button)
            continue;
        if (act_anywhere(app, action)) {
            used = true;
        } else if (app_is_steering(app) ||
                   (app->screen == SCREEN_PHOTO && action <= ACTION_SLOWER)) {
            act_in_world(app, action);
            used = true;
        }
    }
    return used;
}

static void release(App *app, Button button)
{
    for (Action action = 0; action < ACTION_COUNT; action++)
        app->held[action] &= app->bindings[action] != button;
}

static UiEventType meaning_of_key(SDL_Keysym key)
{
    static const struct {
        SDL_Keycode key;
        UiEventType plain, with_modifier;
    } meanings[] = {
        {SDLK_UP, UI_UP, UI_UP},
        {SDLK_DOWN, UI_DOWN, UI_DOWN},
        {SDLK_LEFT, UI_LEFT, UI_LEFT},
        {SDLK_RIGHT, UI_RIGHT, UI_RIGHT},
        {SDLK_HOME, UI_HOME, UI_HOME},
        {SDLK_END, UI_END, UI_END},
        {SDLK_TAB, UI_NEXT, UI_PREVIOUS},
        {SDLK_PAGEUP, UI_SCROLL_UP, UI_SCROLL_UP},
        {SDLK_PAGEDOWN, UI_SCROLL_DOWN, UI_SCROLL_DOWN},
        {SDLK_DELETE, UI_ERASE_AFTER, UI_ERASE_AFTER},
        {SDLK_RETURN, UI_ACCEPT, UI_ACCEPT},
        {SDLK_KP_ENTER, UI_ACCEPT, UI_ACCEPT},
        {SDLK_ESCAPE, UI_BACK, UI_BACK},
    };
    if (key.sym == SDLK_BACKSPACE)
        return key.mod & KMOD_CTRL ? UI_ERASE_WORD : UI_ERASE_BEFORE;
    for (size_t i = 0; i < COUNT_OF(meanings); i++)
        if (meanings[i].key == key.sym)
            return key.mod & KMOD_SHIFT ? meanings[i].with_modifier : meanings[i].plain;
    return UI_IDLE;
}

static bool choose_slot(App *app, SDL_Scancode key)
{
    int slot = (int)key - SDL_SCANCODE_1;
    bool has_hotbar = app->screen == SCREEN_PLAY || app->screen == SCREEN_MATERIALS;
    if (!has_hotbar || app_takes_text(app) || slot < 0 || slot >= HOTBAR_SLOTS)
        return false;
    app->hotbar.chosen = slot;
    app_hotbar_changed(app);
    return true;
}

// False if the key is free to type.
static bool use_key(App *app, const SDL_KeyboardEvent *event)
{
    SDL_Keysym key = event->keysym;
    UiEventType meaning = meaning_of_key(key);
    bool bound = bindings_find(app->bindings, (Button)key.scancode) != ACTION_COUNT;
    if (tool_keys_use(app, event))
        return true;
    if (event->repeat && (app->screen == SCREEN_PLAY || meaning == UI_ACCEPT || meaning == UI_BACK))
        return true;
    if (meaning == UI_ACCEPT && key.mod & KMOD_ALT) {
        app->prefs->fullscreen = !app->prefs->fullscreen;
    } else if (app_is_steering(app) && !bound && typing_key_types(app->bindings[ACTION_COMMAND])) {
        act_in_world(app, ACTION_COMMAND);
    } else if (typing_use_shortcut(app, key) ||
               (!event->repeat && press(app, (Button)key.scancode)) ||
               choose_slot(app, key.scancode)) {
        return true;
    } else if (meaning != UI_IDLE) {
        screens_handle(app, (UiEvent){.type = meaning});
    } else {
        bool is_held_opener = event->repeat && !app_takes_text(app) && bound;
        return is_held_opener || (key.mod & KMOD_CTRL && !(key.mod & KMOD_ALT));
    }
    return true;
}

static void on_key_down(App *app, const SDL_KeyboardEvent *event)
{
    if (!event->repeat)
        app->quit_time = 0;
    typing_catch_up(app);
    if (use_key(app, event))
        typing_drop_key_text();
}

static void on_pointer(App *app, UiEventType type, int x, int y)
{
    float units = (float)window_pixels_per_point(app->window) / app->canvas.scale;
    screens_handle(app, (UiEvent){type, (float)x * units, (float)y * units, NULL});
}

static void on_mouse_button(App *app, const SDL_MouseButtonEvent *event)
{
    bool down = event->state == SDL_PRESSED;
    if (!down)
        release(app, button_of_mouse(event->button));
    if (app->screen != SCREEN_PLAY && event->button == SDL_BUTTON_LEFT)
        on_pointer(app, down ? UI_PRESS : UI_RELEASE, event->x, event->y);
    else if (down)
        press(app, button_of_mouse(event->button));
}

static void on_wheel(App *app, int up)
{
    if (app->held[ACTION_ZOOM]) {
        play_change_zoom(app, up);
    } else if (app_is_steering(app) && building_has_tool(app)) {
        building_wheel(app, up, SDL_GetModState() & KMOD_CTRL);
    } else if (app->screen == SCREEN_PLAY || app->screen == SCREEN_MATERIALS) {
        hotbar_step(&app->hotbar, -up);
        app_hotbar_changed(app);
    } else {
        screens_handle(app, (UiEvent){.type = up > 0 ? UI_SCROLL_UP : UI_SCROLL_DOWN});
    }
}

// Dragging a file takes the focus, so the menu is usually open by the time that it is dropped.
static void on_drop(App *app, const char *path)
{
    if (worlds_screen_take_drop(app, path) || !app_in_world(app) || app->screen == SCREEN_PHOTO)
        return;
    SDL_RaiseWindow(app->window->handle);
    building_import(app, path);
}

static void on_event(App *app, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT:
        app->quitting = true;
        break;
    case SDL_KEYDOWN:
        on_key_down(app, &event->key);
        break;
    case SDL_KEYUP:
        release(app, (Button)event->key.keysym.scancode);
        break;
    case SDL_TEXTINPUT:
    case SDL_TEXTEDITING:
    case SDL_TEXTEDITING_EXT:
        typing_handle(app, event);
        break;
    case SDL_MOUSEMOTION:
        if (app_is_steering(app))
            play_look(app, event->motion.xrel, event->motion.yrel);
        else
            on_pointer(app, UI_POINT, event->motion.x, event->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        on_mouse_button(app, &event->button);
        break;
    case SDL_MOUSEWHEEL:
        if (event->wheel.y != 0)
            on_wheel(app, event->wheel.y);
        break;
    case SDL_DROPFILE:
        on_drop(app, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_FOCUS_LOST && app_is_steering(app))
            app_show(app, SCREEN_MENU);
        break;
    default:
        break;
    }
}

void input_poll(App *app)
{
    screens_fit_window(app);
    typing_begin(app);
    for (SDL_Event event; SDL_PollEvent(&event);)
        on_event(app, &event);
    typing_end(app);
}
