// What is on screen during play: crosshair, hotbar, progress and the connection's troubles.
#include "client/screens/parts.h"

#define QUEUE_TEXT "The server is busy. You are number %u of %u in the queue"
#define SLOT_SIZE 48.0f
#define CROSSHAIR_ARM 8.0f
#define BAR_WIDTH 240.0f
#define BAR_HEIGHT 4.0f
#define TOAST_SECONDS 2.0
#define HINT_SECONDS 15.0
#define FADE_SECONDS 0.5
#define SHOW_PROGRESS_AFTER_SECONDS 0.3

static const TextStyle over_world = {TEXT_NORMAL, COLOUR_TEXT, ALIGN_CENTRE, .shadow = true};

float hud_opacity(const App *app, double since, double seconds)
{
    return (float)CLAMP((since + seconds - app->now) / FADE_SECONDS, 0, 1);
}

static void draw_crosshair(Canvas *canvas)
{
    Rect across = {canvas->width / 2 - CROSSHAIR_ARM, canvas->height / 2 - 1, 2 * CROSSHAIR_ARM, 2};
    Rect down = {canvas->width / 2 - 1, canvas->height / 2 - CROSSHAIR_ARM, 2, 2 * CROSSHAIR_ARM};
    // The dark rim keeps it visible on snow.
    canvas_box(canvas, rect_inset(across, -1), 0, COLOUR_FIELD);
    canvas_box(canvas, rect_inset(down, -1), 0, COLOUR_FIELD);
    canvas_box(canvas, across, 0, COLOUR_TEXT);
    canvas_box(canvas, down, 0, COLOUR_TEXT);
}

Rect hud_draw_hotbar(App *app, float x, float top)
{
    Canvas *canvas = &app->canvas;
    Rect all = {x - SLOT_SIZE * HOTBAR_SLOTS / 2, top, SLOT_SIZE * HOTBAR_SLOTS, SLOT_SIZE};
    Rect slot = {all.x, top, SLOT_SIZE, SLOT_SIZE};
    canvas_box(canvas, rect_inset(all, -3), CORNER + 3, COLOUR_GLASS);
    for (int i = 0; i < HOTBAR_SLOTS; i++, slot.x += SLOT_SIZE) {
        bool chosen = i == app->hotbar.chosen;
        if (chosen) {
            canvas_box(canvas, slot, CORNER, COLOUR_ACCENT);
            canvas_box(canvas, rect_inset(slot, 2), CORNER - 2, COLOUR_PANEL);
        }
        canvas_icon(canvas, rect_inset(slot, 7), app->hotbar.slots[i]);
        TextStyle style = {TEXT_SMALL - 2, chosen ? COLOUR_ACCENT : COLOUR_MUTED, .shadow = true};
        canvas_printf(canvas, slot.x + 4, slot.y + 9, style, "%d", i + 1);
    }
    return (Rect){all.x, top, SLOT_SIZE, SLOT_SIZE};
}

void hud_draw_bar(Canvas *canvas, float top, double progress)
{
    Rect bar = {(canvas->width - BAR_WIDTH) / 2, top, BAR_WIDTH, BAR_HEIGHT};
    canvas_box(canvas, rect_inset(bar, -1), BAR_HEIGHT, COLOUR_FIELD);
    bar.width *= (float)progress;
    canvas_box(canvas, bar, BAR_HEIGHT, COLOUR_ACCENT);
}

static void draw_progress(App *app, float y)
{
    Canvas *canvas = &app->canvas;
    double progress = app->session->joined ? client_progress(app->session->client) : 0;
    QueueMessage queue = client_queue_place(app->session->client);
    hud_draw_bar(canvas, y + LINE_HEIGHT * 0.8f, progress);
    if (app->session->joined)
        canvas_printf(canvas, canvas->width / 2, y, over_world, "Filling the view: %d%%",
                      MIN((int)(progress * 100), 99));
    else if (queue.place > 0)
        canvas_printf(canvas, canvas->width / 2, y, over_world, QUEUE_TEXT, queue.place,
                      queue.waiting);
    else if (app->session->server)
        canvas_text(canvas, canvas->width / 2, y, over_world, "Opening your world");
    else
        canvas_printf(canvas, canvas->width / 2, y, over_world, "Calling %s:%d", app->session->host,
                      app->session->port);
}

void hud_draw_loading(App *app)
{
    Canvas *canvas = &app->canvas;
    TextStyle title = {2 * TEXT_TITLE, COLOUR_TEXT, .align = ALIGN_CENTRE};
    canvas_text(canvas, canvas->width / 2, canvas->height / 2 - 2 * TEXT_TITLE, title, "Farfield");
    if (app->session)
        draw_progress(app, canvas->height / 2 + LINE_HEIGHT);
}

void hud_draw_banner(Canvas *canvas, float y, Colour colour, float opacity, const char *text)
{
    float width = canvas_measure(canvas, TEXT_NORMAL, text) + 2 * MARGIN;
    Rect box = {(canvas->width - width) / 2, y - LINE_HEIGHT * 0.65f, width, LINE_HEIGHT * 1.3f};
    TextStyle style = {TEXT_NORMAL, colour_with_opacity(colour, opacity), .align = ALIGN_CENTRE};
    if (opacity > 0 && *text) {
        canvas_box(canvas, box, CORNER, colour_with_opacity(COLOUR_GLASS, opacity));
        canvas_text(canvas, canvas->width / 2, y, style, text);
    }
}

void hud_draw_toast(App *app, float y)
{
    hud_draw_banner(&app->canvas, y, COLOUR_TEXT, hud_opacity(app, app->toast_time, TOAST_SECONDS),
                    app->toast);
}

static void draw_status(App *app)
{
    const GameSession *session = app->session;
    float y = MARGIN + LINE_HEIGHT;
    char text[sizeof(Error)];
    QueueMessage queue = client_queue_place(session->client);
    if (queue.place > 0) {
        snprintf(text, sizeof text, QUEUE_TEXT, queue.place, queue.waiting);
        hud_draw_banner(&app->canvas, y, COLOUR_TEXT, 1, text);
    } else if (client_state(session->client) == CLIENT_RECONNECTING) {
        snprintf(text, sizeof text, "Reconnecting: %.400s", client_trouble(session->client));
        hud_draw_banner(&app->canvas, y, COLOUR_TROUBLE, 1, text);
    } else if (game_session_in_haste(session, app->now)) {
        // Steps along the hidden axis replace land, and leave none missing.
        bool lacks_land = !session->filled_once || client_progress(session->client) < 1;
        if (lacks_land && app->now - session->fill_started > SHOW_PROGRESS_AFTER_SECONDS)
            draw_progress(app, y);
    } else if (app->screen == SCREEN_PLAY && !app->show_statistics && app->bindings[ACTION_HELP]) {
        snprintf(text, sizeof text, "%s lists the keys  ·  Esc opens the menu",
                 button_label(app->bindings[ACTION_HELP]).text);
        hud_draw_banner(&app->canvas, y, COLOUR_TEXT,
                        hud_opacity(app, app->play.start_time, HINT_SECONDS), text);
    }
}

static void draw_zoom(App *app, float y)
{
    char text[SHORT_TEXT_SIZE];
    snprintf(text, sizeof text, "%.3g×", app->prefs->zoom);
    hud_draw_banner(&app->canvas, y, COLOUR_TEXT, 1, text);
}

void hud_draw(App *app)
{
    Canvas *canvas = &app->canvas;
    if (app->play.axis.phase == TURN_NONE)
        name_tags_draw(app);
    draw_status(app);
    if (app->screen != SCREEN_PLAY && app->screen != SCREEN_CHAT)
        return;
    float top = canvas->height - MARGIN - SLOT_SIZE;
    hud_draw_hotbar(app, canvas->width / 2, top);
    if (app->screen == SCREEN_PLAY) {
        tool_hud_draw(app);
        draw_crosshair(canvas);
        chat_draw(app);
        hud_draw_toast(app, top - LINE_HEIGHT);
        axis_hud_draw(app, top - (app->held[ACTION_ZOOM] ? 4 : 2.5f) * LINE_HEIGHT);
        if (app->held[ACTION_ZOOM])
            draw_zoom(app, top - 2.5f * LINE_HEIGHT);
    }
}

void format_distance(double metres, char text[SHORT_TEXT_SIZE])
{
    if (metres < 1000)
        snprintf(text, SHORT_TEXT_SIZE, "%.0f m", metres);
    else
        snprintf(text, SHORT_TEXT_SIZE, "%.*f km", metres < 10000, metres / 1000);
}
