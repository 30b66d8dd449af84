// The settings panel. It only changes the prefs: the game's loop applies and remembers that.
#include "client/screens/parts.h"

#define PANEL_WIDTH 480.0f

enum {
    ROWS = 11,
    SHORTEST_OFFERED_REACH = 512,
    MOST_OFFERED_SAMPLES = 8,
};

// The next power of two above or below a value, within limits that are powers of two.
static int step_doubling(int value, int step, int lowest, int highest)
{
    int next = step > 0 ? lowest : highest;
    while (step > 0 && next <= value && next < highest)
        next *= 2;
    while (step < 0 && next >= value && next > lowest)
        next /= 2;
    return next;
}

static void run_preset(App *app, const Graphics *graphics)
{
    char text[SHORT_TEXT_SIZE];
    const Preset *whole = &presets[graphics->quality];
    bool changed =
        view_reach(&graphics->view) != whole->reach || graphics->preset.msaa != whole->msaa;
    snprintf(text, sizeof text, "%s%s", quality_names[graphics->quality],
             changed ? ", changed" : "");
    int step = ui_stepper(&app->ui, "Preset", text);
    if (step)
        prefs_choose_quality(app->prefs,
                             CLAMP((int)graphics->quality + step, 0, QUALITY_COUNT - 1));
}

static void run_reach(App *app, const Graphics *graphics)
{
    int wished = view_reach(&graphics->view);
    const GameSession *session = app->session;
    bool answered = app_in_world(app) && client_synced(session->client) &&
                    view_reach(&session->graphics.view) == wished;
    int granted = answered ? view_reach(client_view(session->client)) : wished;
    char text[SHORT_TEXT_SIZE];
    format_distance(MIN(granted, wished), text);
    if (granted < wished)
        snprintf(text + strlen(text), sizeof text - strlen(text), ", the server's limit");
    int step = ui_stepper(&app->ui, "Reach", text);
    if (step)
        app->prefs->reach =
            step_doubling(MIN(granted, wished), step, SHORTEST_OFFERED_REACH, VIEW_MAX_REACH);
}

static void run_msaa(App *app, const Graphics *graphics)
{
    int samples = graphics->preset.msaa;
    char text[SHORT_TEXT_SIZE] = "off";
    if (samples > 1)
        snprintf(text, sizeof text, "%d× MSAA", samples);
    int step = ui_stepper(&app->ui, "Smooth edges", text);
    if (step) {
        samples = step_doubling(MAX(samples, 1), step, 1, MOST_OFFERED_SAMPLES);
        app->prefs->msaa = samples > 1 ? samples : 0;
    }
}

// Each renderer has one row of its own.
static void run_renderer(App *app, const Graphics *graphics)
{
    Prefs *prefs = app->prefs;
    bool traces = prefs->renderer == RENDERER_TRACE;
    if (ui_stepper(&app->ui, "Renderer", traces ? "ray tracing" : "raster"))
        prefs->renderer = traces ? RENDERER_RASTER : RENDERER_TRACE;
    if (traces)
        ui_slider(&app->ui, "Render scale", &prefs->render_scale,
                  (SliderRange){0.25, 2, 0.05, 2, "×"});
    else
        run_msaa(app, graphics);
}

void screen_settings(App *app)
{
    Ui *ui = &app->ui;
    Prefs *prefs = app->prefs;
    Graphics graphics = prefs_graphics(prefs, app->window->software);
    ui_panel(ui, "Settings", PANEL_WIDTH, ui_rows_height(ROWS));
    run_preset(app, &graphics);
    run_reach(app, &graphics);
    run_renderer(app, &graphics);
    ui_switch(ui, "Grass and flowers", &prefs->scenery);
    ui_slider(ui, "Field of view", &prefs->fov, (SliderRange){30, 110, 1, 0, "°"});
    ui_slider(ui, "Mouse speed", &prefs->mouse_speed, (SliderRange){0.1, 4, 0.05, 2, "×"});
    ui_switch(ui, "Invert the mouse", &prefs->invert_mouse);
    ui_switch(ui, "Vsync", &prefs->vsync);
    ui_switch(ui, "Full screen", &prefs->fullscreen);
    if (ui_button(ui, "Done"))
        app_close_screen(app);
}
