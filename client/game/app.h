// The game in its window: the state that its parts share. Main thread only.
#pragma once

#include "client/game/axis_state.h"
#include "client/game/building_state.h"
#include "client/game/chat.h"
#include "client/game/controller.h"
#include "client/game/photo_state.h"
#include "client/game/picker.h"
#include "client/launcher/window.h"
#include "client/launcher/world_import.h"
#include "client/measure/timing.h"
#include "client/session/game_session.h"
#include "client/session/globe_view.h"
#include "client/ui/canvas_renderer.h"
#include "client/ui/drag.h"
#include "client/ui/widgets.h"

#define FIRST_REPEAT_SECONDS 0.35 // for which a button is held before it acts again

// What has the keyboard and the mouse.
typedef enum {
    SCREEN_PLAY,
    SCREEN_CHAT,
    SCREEN_MATERIALS,
    SCREEN_TOOLBOX,
    SCREEN_GLOBE,
    SCREEN_PHOTO,
    SCREEN_MENU,
    SCREEN_SETTINGS,
    SCREEN_KEYS,
    SCREEN_JOIN,
    SCREEN_WORLDS,
    SCREEN_WORLD_FORM,
    SCREEN_COUNT,
} Screen;

// What the renderer's last picture was drawn with.
typedef struct {
    Prefs prefs;
    int width, height;
    bool complete;
} Picture;

// The player in the world. It starts afresh with each session.
typedef struct {
    bool started;
    double start_time;
    Controller controller;
    Camera camera;
    double magnification;
    bool has_target;
    RayHit target;
    double next_repeat; // when a held button digs or places again
    Picture picture;
    uint32_t last_said; // the request; its result is shown, as an edit's is only if it fails
    GlobeView globe;
    Drag hand; // on the globe
    PhotoMode photo;
    AxisState axis;
    Building building;
} Play;

typedef struct {
    Editor address, name, password;
    Error mistake;          // in what was typed; empty if there is none
    bool asks_for_password; // the focus has yet to go to that field
} JoinForm;

typedef struct {
    WorldList list;
    int page;
    char renaming[WORLD_NAME_SIZE]; // empty while the form is for a new world
    Editor name, seed;
    WorldImport import; // has files if the new world is to be made of them
    Error mistake;      // empty if there is none
} WorldsMenu;

typedef struct {
    Launch *launch;
    Prefs *prefs; // the launch's, which the menus change
    Prefs saved;  // as it was when the file was last in step with it
    Window *window;
    GameSession *session; // NULL after one has failed
    double now;
    bool remote; // the last destination was somebody else's server
    bool quitting;

    // Why the last session failed; empty if it did not.
    Error trouble;
    // The session is the one that the command line asked for, so its failure ends the program.
    bool first_session;
    double quit_time; // when that happens unless the player steps in; zero for never

    Button bindings[ACTION_COUNT];
    bool held[ACTION_COUNT];
    bool tapped[ACTION_COUNT]; // since the last step, so that no press is too short to count

    Play play;
    Hotbar hotbar;
    Picker picker;
    Chat chat;
    JoinForm join;
    WorldsMenu worlds;
    char toast[EDITOR_SIZE];
    double toast_time;
    bool show_statistics;
    bool hide_hud;
    bool wants_screenshot;

    Screen screen;
    bool came_from_menu;
    char typed_early[SDL_TEXTINPUTEVENT_TEXT_SIZE]; // and not to be typed again when its turn comes
    SDL_Rect input_method_place;                    // as it was last told
    Canvas canvas;
    Ui ui;
    CanvasRenderer *canvas_renderer;
    double frame_seconds; // smoothed
    Timings timings;      // for --diag
} App;

// Leaves the present world for another. A failure shows on the menu that can put it right.
void app_go(App *app, Destination destination);
// The two halves of that.
void app_leave_world(App *app);
void app_enter_world(App *app, Destination destination);
// Updates the session, if there is one, and shows why if it has ended.
void app_serve_session(App *app);
// What the settings and the window's size ask for.
Graphics app_graphics(const App *app);

void app_show(App *app, Screen screen);
// Returns to the menu if the screen was opened from there, and else to the world.
void app_close_screen(App *app);
// Takes or frees the mouse, and lets go of keys, to suit the screen.
void app_grab_input(App *app);
// True if keys type, rather than do what they are bound to.
bool app_takes_text(const App *app);
// True if the keys and the mouse move the player.
bool app_is_steering(const App *app);
// True if there is a world to see and to act in.
bool app_in_world(const App *app);
// A few words above the hotbar, for a moment.
PRINTF_LIKE(2) void app_toast(App *app, const char *format, ...);
// Names the chosen material, and has the hotbar remembered.
void app_hotbar_changed(App *app);
