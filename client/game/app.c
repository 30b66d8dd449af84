#include "client/game/app.h"

#include "common/clock.h"
#include "common/log.h"

#include <stdarg.h>

#define FRAMING_SCALE 0.4F   // of the view while a photo's camera moves, without a GPU
#define FAREWELL_SECONDS 8.0 // for which the reason stays on screen before the program ends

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
    return app->session && app->play.started;
}

bool app_takes_text(const App *app)
{
    return app->screen == SCREEN_CHAT || app->screen == SCREEN_JOIN ||
           app->screen == SCREEN_WORLD_FORM ||
           (app->screen == SCREEN_MATERIALS && picker_is_searching(&app->picker));
}

bool app_is_steering(const App *app)
{
    return app->screen == SCREEN_PLAY && app_in_world(app);
}

void app_grab_input(App *app)
{
    memset(app->held, 0, sizeof app->held);
    bool was_steering = SDL_GetRelativeMouseMode();
    SDL_SetRelativeMouseMode(app_is_steering(app));
    if (was_steering && !app_is_steering(app) && SDL_GetKeyboardFocus()) {
        int width;
        int height;
        SDL_GetWindowSize(app->window->handle, &width, &height);
        SDL_WarpMouseInWindow(app->window->handle, width / 2, height / 2);
    }
}

void app_show(App *app, Screen screen)
{
    app->came_from_menu = app->screen == SCREEN_MENU || screen == SCREEN_WORLDS || !app->session;
    app->screen = screen == SCREEN_PLAY && !app->session ? SCREEN_MENU : screen;
    ui_reset(&app->ui);
    if (*app->picker.search.text)
        picker_turn_to(&app->picker, 0);
    app_grab_input(app);
}

void app_close_screen(App *app)
{
    app_show(app, app->came_from_menu ? SCREEN_MENU : SCREEN_PLAY);
}

Graphics app_graphics(const App *app)
{
    Graphics graphics = prefs_graphics(app->prefs, app->window->software);
    graphics.options.debug_view = app->launch->debug_view;
    graphics.options.count_rays = app->show_statistics;
    window_size(app->window, &graphics.options.width, &graphics.options.height);
    if (app->screen == SCREEN_PHOTO) {
        const PhotoMode *mode = &app->play.photo;
        photo_adjust_options(&graphics.options);
        if (app->window->software)
            graphics.options.render_scale = MIN(graphics.options.render_scale, FRAMING_SCALE);
        graphics.photo_width = mode->saving ? mode->saved.width : 0;
        graphics.photo_height = mode->saving ? mode->saved.height : 0;
    }
    return graphics;
}

void app_leave_world(App *app)
{
    globe_view_close(&app->play.globe);
    axis_effects_destroy(app->play.axis.effects);
    photo_mode_free(&app->play.photo);
    game_session_close(app->session);
    app->session = NULL;
    app->play = (Play){0};
    chat_free(&app->chat);
}

// app->trouble says why the session ended, or never began.
static void show_failure(App *app)
{
    const GameSession *session = app->session;
    bool joined = session && session->joined;
    bool needs_password = session && game_session_lacks_password(session);
    app_leave_world(app);
    app_show(app, app->remote && !joined ? SCREEN_JOIN : SCREEN_MENU);
    app->join.asks_for_password = needs_password;
    if (app->first_session && !needs_password)
        app->quit_time = app->now + (joined ? FAREWELL_SECONDS : 0);
    else
        log_warning("%s", app->trouble.message);
}

void app_enter_world(App *app, Destination destination)
{
    app->remote = destination.address != NULL;
    app->trouble = (Error){0};
    Graphics graphics = app_graphics(app);
    app->session = game_session_open(app->launch, destination, &graphics, &app->trouble);
    if (app->session)
        app_show(app, SCREEN_PLAY);
    else
        show_failure(app);
}

void app_go(App *app, Destination destination)
{
    app_leave_world(app);
    app->first_session = false;
    app_enter_world(app, destination);
}

void app_serve_session(App *app)
{
    Error error;
    if (app->session && !game_session_update(app->session, clock_now(), &error)) {
        app->trouble = error;
        show_failure(app);
    }
}
