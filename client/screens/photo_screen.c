// Photo mode's controls: a panel at the side, and the picture, where dragging turns the camera and
// a click focuses.
#include "client/game/photo_mode.h"
#include "client/screens/parts.h"

#define PANEL_WIDTH 380.0f
#define BAR_HEIGHT 6.0f
#define ZOOM_STEP 1.12
#define NARROWEST_FOV 1.0
#define WIDEST_FOV 110.0

enum {
    ROWS = 9,
    HINT_LINES = 2,
    MOST_OFFERED_SAMPLES = 4096,
};

// Returns all that it covers.
static Rect open_panel(Ui *ui, int rows, int lines)
{
    float height = ui_rows_height(rows) + BAR_HEIGHT + 2 * ROW_GAP + (float)lines * LINE_HEIGHT;
    ui->free =
        (Rect){ui->canvas->width - PANEL_WIDTH - 2 * MARGIN, 2 * MARGIN, PANEL_WIDTH, height};
    Rect panel = rect_inset(ui->free, -MARGIN);
    canvas_box(ui->canvas, panel, 2 * CORNER, colour_with_opacity(COLOUR_PANEL, 0.85f));
    return panel;
}

static void draw_line(Ui *ui, Colour colour, const char *text)
{
    Rect line = ui_take(ui, LINE_HEIGHT);
    canvas_text(ui->canvas, line.x, line.y + LINE_HEIGHT / 2,
                (TextStyle){.size = TEXT_SMALL, .colour = colour}, text);
}

static void draw_progress(App *app)
{
    Rect bar = ui_take(&app->ui, BAR_HEIGHT + 2 * ROW_GAP);
    bar = (Rect){bar.x, bar.y + ROW_GAP / 2, bar.width, BAR_HEIGHT};
    canvas_box(&app->canvas, bar, BAR_HEIGHT, COLOUR_FIELD);
    bar.width *= (float)photo_mode_progress(app);
    canvas_box(&app->canvas, bar, BAR_HEIGHT, COLOUR_ACCENT);
}

static void run_saving(App *app)
{
    const PhotoMode *mode = &app->play.photo;
    char text[2 * SHORT_TEXT_SIZE];
    if (mode->print)
        snprintf(text, sizeof text, "Taking a photo of %d×%d: %.0f%%", mode->saved.width,
                 mode->saved.height, 100 * photo_mode_progress(app));
    else
        snprintf(text, sizeof text, "Fetching finer land: %.0f%%",
                 100 * client_progress(app->session->client));
    open_panel(&app->ui, 1, 1);
    draw_line(&app->ui, COLOUR_TEXT, text);
    draw_progress(app);
    if (ui_button(&app->ui, "Cancel"))
        photo_mode_cancel(app);
}

static void run_size(App *app)
{
    static const int heights[] = {SETTING_AUTO, 720, 1080, 1440, 2160, 4320};
    int width, height, *chosen = &app->prefs->photo_height;
    char text[SHORT_TEXT_SIZE];
    photo_mode_size(app, &width, &height);
    snprintf(text, sizeof text, *chosen == SETTING_AUTO ? "the window's" : "%d×%d", width, height);
    int step = ui_stepper(&app->ui, "Size", text);
    for (size_t i = 0; step && i < COUNT_OF(heights); i++) {
        int next = heights[step > 0 ? i : COUNT_OF(heights) - 1 - i];
        if ((next - *chosen) * step > 0) {
            *chosen = next;
            return;
        }
    }
}

static void run_samples(App *app)
{
    int samples = prefs_photo(app->prefs, app->window->software).samples;
    char text[SHORT_TEXT_SIZE];
    snprintf(text, sizeof text, "%d", samples);
    int step = ui_stepper(&app->ui, "Samples", text);
    if (step)
        app->prefs->photo_samples =
            CLAMP(step > 0 ? samples * 2 : samples / 2, 1, MOST_OFFERED_SAMPLES);
}

static Rect run_panel(App *app)
{
    Ui *ui = &app->ui;
    Prefs *prefs = app->prefs;
    PhotoMode *mode = &app->play.photo;
    Rect panel = open_panel(ui, ROWS, HINT_LINES);
    if (ui_button(ui, "Save the photo"))
        photo_mode_save(app);
    ui_slider(ui, "Exposure", &prefs->photo_exposure, (SliderRange){-3, 5, 0.1, 1, " EV"});
    ui_slider(ui, "Time of day", &mode->hour, (SliderRange){0, 24, 0.1, 1, " h"});
    ui_slider(ui, "Field of view", &mode->fov, (SliderRange){NARROWEST_FOV, WIDEST_FOV, 1, 0, "°"});
    ui_slider(ui, "Aperture", &prefs->photo_aperture, (SliderRange){0, 50, 1, 0, " cm"});
    run_size(app);
    run_samples(app);
    ui_switch(ui, "Denoise", &prefs->photo_denoise);
    if (ui_button(ui, "Done"))
        app_show(app, SCREEN_PLAY);
    draw_progress(app);
    char keys[2 * SHORT_TEXT_SIZE];
    snprintf(keys, sizeof keys, "%.20s hides this panel; %.20s saves.",
             button_label(app->bindings[ACTION_HIDE]).text,
             button_label(app->bindings[ACTION_SCREENSHOT]).text);
    draw_line(ui, COLOUR_MUTED, "Drag to turn, scroll to zoom, click to focus.");
    draw_line(ui, COLOUR_MUTED, keys);
    return panel;
}

static void move_pointer(App *app, UiEvent event, Rect panel)
{
    PhotoMode *mode = &app->play.photo;
    DragStep step = drag_follow(&mode->hand, event, !rect_contains(panel, event.x, event.y));
    double degrees = mode->fov / app->canvas.height;
    controller_turn(&app->play.controller, -step.right * degrees, step.down * degrees);
    if (step.clicked) {
        mode->has_focus_point = true;
        mode->focus_right = 2 * event.x / app->canvas.width - 1;
        mode->focus_up = 1 - 2 * event.y / app->canvas.height;
    }
}

void screen_photo(App *app)
{
    PhotoMode *mode = &app->play.photo;
    UiEvent event = app->ui.event;
    if (mode->saving) {
        run_saving(app);
        return;
    }
    if (!app->hide_hud)
        chat_draw(app);
    Rect panel = app->hide_hud ? (Rect){0} : run_panel(app);
    if (event.type == UI_POINT || event.type == UI_PRESS || event.type == UI_RELEASE)
        move_pointer(app, event, panel);
    if (event.type == UI_SCROLL_UP || event.type == UI_SCROLL_DOWN)
        mode->fov = CLAMP(mode->fov * (event.type == UI_SCROLL_UP ? 1 / ZOOM_STEP : ZOOM_STEP),
                          NARROWEST_FOV, WIDEST_FOV);
}
