#include "client/frame_pacing.h"

#include "common/clock.h"

#define IDLE_FRAME_SECONDS (1.0 / 30)
#define CURTAIN_SECONDS 3.0
#define CURTAIN_FRAME_SECONDS 0.15
#define CATCH_UP_SHARE 0.25 // of a frame's time

bool pacing_behind_curtain(const App *app)
{
    return !app_in_world(app) || (app->window->software && !app->session->filled_once &&
                                  app->now - app->play.start_time < CURTAIN_SECONDS);
}

bool pacing_world_stands_still(const App *app)
{
    const Picture *picture = &app->play.picture;
    const RenderOptions *options = renderer_options(app->session->renderer);
    bool in_menu = app->screen != SCREEN_PLAY && app->screen != SCREEN_CHAT &&
                   app->screen != SCREEN_GLOBE && app->screen != SCREEN_PHOTO;
    return app->window->software && in_menu && !app->wants_screenshot &&
           picture->width == options->width && picture->height == options->height &&
           (picture->complete || app->session->filling) &&
           !settings_differ(&prefs_table, &picture->prefs, app->prefs);
}

// Serves the session for a while without drawing, or until `over` says that there is no more need.
static void work_for(App *app, double seconds, bool (*over)(const App *app))
{
    for (double until = clock_now() + seconds; app->session && clock_now() < until && !over(app);) {
        clock_sleep(SESSION_NAP_SECONDS);
        app_serve_session(app);
    }
}

static bool never(const App *app)
{
    (void)app;
    return false;
}

static bool has_news(const App *app)
{
    return app->session->filled_once || app->session->joined != app->play.started;
}

static bool has_caught_up(const App *app)
{
    return !app->session->filling && renderer_settled(app->session->renderer);
}

void pacing_wait(App *app, double frame_seconds)
{
    Uint32 flags = SDL_GetWindowFlags(app->window->handle);
    bool in_menu = app->screen != SCREEN_PLAY;
    if (!app->session || flags & SDL_WINDOW_MINIMIZED ||
        (in_menu && !(flags & SDL_WINDOW_INPUT_FOCUS)))
        clock_sleep(MAX(0, IDLE_FRAME_SECONDS - frame_seconds));
    else if (pacing_behind_curtain(app))
        work_for(app, in_menu ? IDLE_FRAME_SECONDS : CURTAIN_FRAME_SECONDS, has_news);
    else if (pacing_world_stands_still(app))
        work_for(app, IDLE_FRAME_SECONDS, never);
    else if (app->window->software) // its frames are too few to keep the workers fed
        work_for(app,
                 frame_seconds *
                     (game_session_in_haste(app->session, app->now) ? 1 : CATCH_UP_SHARE),
                 has_caught_up);
}
