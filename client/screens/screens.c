#include "client/screens/screens.h"

#include "client/game/photo_mode.h"
#include "client/screens/parts.h"

static void (*const screens[SCREEN_COUNT])(App *app) = {
    [SCREEN_CHAT] = screen_chat,       [SCREEN_MATERIALS] = screen_materials,
    [SCREEN_MENU] = screen_menu,       [SCREEN_SETTINGS] = screen_settings,
    [SCREEN_KEYS] = screen_keys,       [SCREEN_JOIN] = screen_join,
    [SCREEN_GLOBE] = screen_globe,     [SCREEN_PHOTO] = screen_photo,
    [SCREEN_WORLDS] = screen_worlds,   [SCREEN_WORLD_FORM] = screen_world_form,
    [SCREEN_TOOLBOX] = screen_toolbox,
};

void screens_fit_window(App *app)
{
    int width;
    int height;
    window_size(app->window, &width, &height);
    canvas_clear(&app->canvas, width, height,
                 canvas_scale_for(width, height, app->prefs->ui_scale));
}

static void run_screen(App *app, UiEvent event)
{
    ui_begin(&app->ui, event);
    if (screens[app->screen])
        screens[app->screen](app);
    ui_end(&app->ui);
}

void screens_handle(App *app, UiEvent event)
{
    if (event.type != UI_IDLE && event.type != UI_POINT && event.type != UI_RELEASE)
        app->quit_time = 0;
    if (event.type != UI_BACK)
        run_screen(app, event);
    else if (app->play.photo.saving)
        photo_mode_cancel(app);
    else if (app->screen == SCREEN_PLAY)
        app_show(app, SCREEN_MENU);
    else if (app->screen == SCREEN_MENU)
        app_show(app, SCREEN_PLAY);
    else if (app->screen == SCREEN_WORLD_FORM)
        worlds_screen_open(app);
    else
        app_close_screen(app);
    app->canvas.quads.count = 0;
}

void screens_draw(App *app, bool curtain)
{
    screens_fit_window(app);
    if (!curtain && !app->hide_hud && app->screen != SCREEN_GLOBE && app->screen != SCREEN_PHOTO)
        hud_draw(app);
    if (!curtain && app->show_statistics)
        statistics_draw(app);
    if (curtain && app->screen == SCREEN_PLAY)
        hud_draw_loading(app);
    run_screen(app, (UiEvent){.type = UI_IDLE});
}
