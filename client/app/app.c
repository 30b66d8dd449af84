#include "client/app/app.h"

#include "client/app/input.h"
#include "client/app/pacing.h"
#include "client/app/play.h"
#include "client/app/screens/screens.h"
#include "common/clock.h"
#include "common/log.h"
#include "common/text.h"

#include <glad/gl.h>
#include <stdarg.h>

#define FAREWELL_SECONDS 8.0 // for which the reason stays on screen before the program ends
#define FRAME_SMOOTHING 0.1

void app_toast(App *app, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(app->toast, sizeof app->toast, format, arguments);
    va_end(arguments);
    app->toast_time = app->now;
}

void app_hotbar_changed(App *app)
{
    app_toast(app, "%s", material_info(app->hotbar.slots[app->hotbar.chosen])->name);
    // Choosing another slot changes no setting.
    Hotbar was;
    hotbar_parse(&was, app->prefs->hotbar, &(Error){0});
    if (memcmp(was.slots, app->hotbar.slots, sizeof was.slots) != 0)
        hotbar_format(&app->hotbar, app->prefs->hotbar);
}

bool app_in_world(const App *app)
{
    return app->stay && app->play.started;
}

void app_show(App *app, Screen screen)
{
    app->came_from_menu = app->screen == SCREEN_MENU || !app->stay;
    app->screen = screen == SCREEN_PLAY && !app->stay ? SCREEN_MENU : screen;
    ui_reset(&app->ui);
    input_follow_screen(app);
}

static Graphics wanted_graphics(const App *app)
{
    Graphics graphics = prefs_graphics(app->prefs, app->window->software);
    graphics.options.debug_view = app->launch->debug_view;
    window_size(app->window, &graphics.options.width, &graphics.options.height);
    return graphics;
}

static void leave_world(App *app)
{
    globe_view_close(&app->play.globe);
    stay_close(app->stay);
    app->stay = NULL;
    app->play = (Play){0};
    chat_free(&app->chat);
}

// app->trouble says why the stay ended, or never began.
static void show_failure(App *app)
{
    const Stay *stay = app->stay;
    bool joined = stay && stay->joined;
    bool needs_password = stay && stay_lacks_password(stay);
    leave_world(app);
    app_show(app, app->remote && !joined ? SCREEN_JOIN : SCREEN_MENU);
    if (needs_password)
        screens_focus_password(app);
    if (app->first_stay && !needs_password)
        app->quit_time = app->now + (joined ? FAREWELL_SECONDS : 0);
    else
        log_warning("%s", app->trouble.message);
}

static void enter_world(App *app, Destination destination)
{
    app->remote = destination.address != NULL;
    app->trouble = (Error){0};
    Graphics graphics = wanted_graphics(app);
    app->stay = stay_open(app->launch, destination, &graphics, &app->trouble);
    if (app->stay)
        app_show(app, SCREEN_PLAY);
    else
        show_failure(app);
}

void app_go(App *app, Destination destination)
{
    leave_world(app);
    app->first_stay = false;
    enter_world(app, destination);
}

void app_serve_stay(App *app)
{
    Error error;
    if (app->stay && !stay_update(app->stay, clock_now(), &error)) {
        app->trouble = error;
        show_failure(app);
    }
}

// Only what the player changed is written, so a flag or a variable is not remembered by accident.
static void write_settings(App *app)
{
    const char *path = app->launch->prefs_path;
    Error error;
    if (*path && !settings_write_changes(&prefs_table, app->prefs, &app->saved, path, &error)) {
        error_wrap(&error, "settings cannot be remembered");
        log_warning("%s", error.message);
        chat_add(&app->chat, CHAT_TROUBLE, app->now, "%s", error.message);
    }
    app->saved = *app->prefs;
}

static void save_changed_settings(App *app)
{
    if (settings_differ(&prefs_table, app->prefs, &app->saved))
        write_settings(app);
}

static void apply_settings(App *app)
{
    window_configure(app->window, app->prefs->fullscreen, app->prefs->vsync);
    if (app->stay) {
        Graphics graphics = wanted_graphics(app);
        stay_configure(app->stay, &graphics);
    }
    if (!app->ui.dragging)
        save_changed_settings(app);
}

static void draw(App *app)
{
    bool curtain = pacing_behind_curtain(app);
    if (curtain) {
        GLfloat backdrop[4];
        for (int channel = 0; channel < 4; channel++)
            backdrop[channel] = (float)(COLOUR_BACKDROP >> (24 - 8 * channel) & 0xFF) / UINT8_MAX;
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        glClearBufferfv(GL_COLOR, 0, backdrop);
    } else if (pacing_world_stands_still(app)) {
        renderer_present(app->stay->renderer, 0);
    } else {
        play_draw(app);
    }
    screens_draw(app, curtain);
    painter_draw(app->painter, &app->sheet);
    window_swap(app->window);
}

static void record_frame(App *app, double seconds)
{
    double weight = app->frame_seconds > 0 ? MAX(FRAME_SMOOTHING, MIN(seconds, 1)) : 1;
    app->frame_seconds += (seconds - app->frame_seconds) * weight;
    if (app->launch->diag && !pacing_behind_curtain(app) && !pacing_world_stands_still(app)) {
        RenderStats stats = renderer_stats(app->stay->renderer);
        timings_add(&app->timings, seconds, app->stay->receive_seconds, &stats);
        timings_log_when_due(&app->timings);
    }
}

static void run_frames(App *app)
{
    while (!app->quitting && (app->quit_time == 0 || app->now < app->quit_time)) {
        double elapsed = clock_now() - app->now;
        app->now += elapsed;
        record_frame(app, elapsed);
        input_poll(app);
        apply_settings(app);
        app_serve_stay(app);
        if (app->stay && app->stay->joined)
            play_update(app, elapsed);
        if (!(SDL_GetWindowFlags(app->window->handle) & SDL_WINDOW_MINIMIZED))
            draw(app);
        pacing_wait(app, clock_now() - app->now);
    }
}

static bool open_window(App *app, Error *error)
{
    app->window = window_create(WINDOW_SHOWN, app->prefs, error);
    app->sheet.atlas = app->window ? atlas_create(error) : NULL;
    app->painter = app->sheet.atlas ? painter_create(error) : NULL;
    app->ui.sheet = &app->sheet;
    return app->painter != NULL;
}

static void play_until_quit(App *app)
{
    Prefs *prefs = app->prefs;
    const char *address = app->launch->address;
    Error checked_when_set;
    hotbar_parse(&app->hotbar, prefs->hotbar, &checked_when_set);
    prefs_bindings(prefs, app->bindings);
    editor_set(&app->join.address, address ? address : prefs->last_server);
    char login[PLAYER_NAME_SIZE];
    identity_name_from_login(getenv("USER"), login);
    editor_set(&app->join.name, *prefs->name ? prefs->name : login);
    editor_set(&app->join.password, address ? prefs->password : "");
    if (!path_exists(app->launch->prefs_path))
        write_settings(app); // so that there is a file to edit, with every setting described

    app->now = clock_now();
    draw(app); // opening a world takes a moment, and the window is already there
    app->first_stay = true;
    enter_world(app, (Destination){address, prefs->password});
    run_frames(app);
    save_changed_settings(app);
    leave_world(app);
}

bool app_run(Launch *launch, Error *error)
{
    App *app = NEW(App);
    app->launch = launch;
    app->prefs = &launch->prefs;
    app->saved = launch->prefs;
    if (open_window(app, &app->trouble))
        play_until_quit(app);

    *error = app->trouble;
    timings_free(&app->timings);
    ARRAY_FREE(&app->sheet.quads);
    painter_destroy(app->painter);
    atlas_destroy(app->sheet.atlas);
    window_destroy(app->window);
    free(app);
    return !*error->message;
}
