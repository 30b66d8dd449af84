#include "client/loop.h"

#include "client/frame_pacing.h"
#include "client/game/play.h"
#include "client/input.h"
#include "client/screens/screens.h"
#include "common/clock.h"
#include "common/log.h"

#include <glad/gl.h>

#define FRAME_SMOOTHING 0.1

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
    if (app->session) {
        Graphics graphics = app_graphics(app);
        game_session_configure(app->session, &graphics);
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
    } else if (app->session && pacing_world_stands_still(app)) {
        renderer_present(app->session->renderer, 0);
    } else {
        play_draw(app);
    }
    screens_draw(app, curtain);
    canvas_renderer_draw(app->canvas_renderer, &app->canvas);
    window_swap(app->window);
}

static void record_frame(App *app, double seconds)
{
    double weight = app->frame_seconds > 0 ? MAX(FRAME_SMOOTHING, MIN(seconds, 1)) : 1;
    app->frame_seconds += (seconds - app->frame_seconds) * weight;
    if (app->launch->diag && !pacing_behind_curtain(app) && !pacing_world_stands_still(app)) {
        RenderStats stats = renderer_stats(app->session->renderer);
        timings_add(&app->timings, seconds, app->session->receive_seconds, &stats);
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
        app_serve_session(app);
        if (app->session && app->session->joined)
            play_update(app, elapsed);
        if (!(SDL_GetWindowFlags(app->window->handle) & SDL_WINDOW_MINIMIZED))
            draw(app);
        pacing_wait(app, clock_now() - app->now);
    }
}

static bool open_window(App *app, Error *error)
{
    app->window = window_create(WINDOW_SHOWN, app->prefs, error);
    if (app->window && canvas_open(&app->canvas, error))
        app->canvas_renderer = canvas_renderer_create(error);
    app->ui.canvas = &app->canvas;
    return app->canvas_renderer != NULL;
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
    app->first_session = true;
    app_enter_world(app, (Destination){.address = address, .password = prefs->password});
    run_frames(app);
    save_changed_settings(app);
    app_leave_world(app);
}

bool loop_run(Launch *launch, Error *error)
{
    App *app = NEW(App);
    app->launch = launch;
    app->prefs = &launch->prefs;
    app->saved = launch->prefs;
    if (open_window(app, &app->trouble))
        play_until_quit(app);

    *error = app->trouble;
    timings_free(&app->timings);
    ARRAY_FREE(&app->worlds.list);
    world_import_clear(&app->worlds.import);
    canvas_renderer_destroy(app->canvas_renderer);
    canvas_close(&app->canvas);
    window_destroy(app->window);
    free(app);
    return !*error->message;
}
