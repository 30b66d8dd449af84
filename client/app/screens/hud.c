// What is on screen during play: crosshair, hotbar, progress and the connection's troubles.
#include "client/app/screens/parts.h"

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

static void draw_crosshair(Sheet *sheet)
{
    Rect across = {sheet->width / 2 - CROSSHAIR_ARM, sheet->height / 2 - 1, 2 * CROSSHAIR_ARM, 2};
    Rect down = {sheet->width / 2 - 1, sheet->height / 2 - CROSSHAIR_ARM, 2, 2 * CROSSHAIR_ARM};
    // The dark rim keeps it visible on snow.
    sheet_box(sheet, rect_inset(across, -1), 0, COLOUR_FIELD);
    sheet_box(sheet, rect_inset(down, -1), 0, COLOUR_FIELD);
    sheet_box(sheet, across, 0, COLOUR_TEXT);
    sheet_box(sheet, down, 0, COLOUR_TEXT);
}

Rect hud_draw_hotbar(App *app, float x, float top)
{
    Sheet *sheet = &app->sheet;
    Rect all = {x - SLOT_SIZE * HOTBAR_SLOTS / 2, top, SLOT_SIZE * HOTBAR_SLOTS, SLOT_SIZE};
    Rect slot = {all.x, top, SLOT_SIZE, SLOT_SIZE};
    sheet_box(sheet, rect_inset(all, -3), CORNER + 3, COLOUR_GLASS);
    for (int i = 0; i < HOTBAR_SLOTS; i++, slot.x += SLOT_SIZE) {
        bool chosen = i == app->hotbar.chosen;
        if (chosen) {
            sheet_box(sheet, slot, CORNER, COLOUR_ACCENT);
            sheet_box(sheet, rect_inset(slot, 2), CORNER - 2, COLOUR_PANEL);
        }
        sheet_icon(sheet, rect_inset(slot, 7), app->hotbar.slots[i]);
        TextStyle style = {TEXT_SMALL - 2, chosen ? COLOUR_ACCENT : COLOUR_MUTED, .shadow = true};
        sheet_printf(sheet, slot.x + 4, slot.y + 9, style, "%d", i + 1);
    }
    return (Rect){all.x, top, SLOT_SIZE, SLOT_SIZE};
}

static void draw_progress(App *app, float y)
{
    Sheet *sheet = &app->sheet;
    double progress = app->stay->joined ? client_progress(app->stay->client) : 0;
    Rect bar = {(sheet->width - BAR_WIDTH) / 2, y + LINE_HEIGHT * 0.8f, BAR_WIDTH, BAR_HEIGHT};
    sheet_box(sheet, rect_inset(bar, -1), BAR_HEIGHT, COLOUR_FIELD);
    bar.width *= (float)progress;
    sheet_box(sheet, bar, BAR_HEIGHT, COLOUR_ACCENT);
    if (app->stay->joined)
        sheet_printf(sheet, sheet->width / 2, y, over_world, "Filling the view: %d%%",
                     MIN((int)(progress * 100), 99));
    else if (app->stay->server)
        sheet_text(sheet, sheet->width / 2, y, over_world, "Opening your world");
    else
        sheet_printf(sheet, sheet->width / 2, y, over_world, "Calling %s:%d", app->stay->host,
                     app->stay->port);
}

void hud_draw_loading(App *app)
{
    Sheet *sheet = &app->sheet;
    TextStyle title = {2 * TEXT_TITLE, COLOUR_TEXT, .align = ALIGN_CENTRE};
    sheet_text(sheet, sheet->width / 2, sheet->height / 2 - 2 * TEXT_TITLE, title, "Farfield");
    if (app->stay)
        draw_progress(app, sheet->height / 2 + LINE_HEIGHT);
}

void hud_draw_banner(Sheet *sheet, float y, Colour colour, float opacity, const char *text)
{
    float width = sheet_measure(sheet, TEXT_NORMAL, text, SIZE_MAX) + 2 * MARGIN;
    Rect box = {(sheet->width - width) / 2, y - LINE_HEIGHT * 0.65f, width, LINE_HEIGHT * 1.3f};
    TextStyle style = {TEXT_NORMAL, colour_with_opacity(colour, opacity), .align = ALIGN_CENTRE};
    if (opacity > 0 && *text) {
        sheet_box(sheet, box, CORNER, colour_with_opacity(COLOUR_GLASS, opacity));
        sheet_text(sheet, sheet->width / 2, y, style, text);
    }
}

void hud_draw_toast(App *app, float y)
{
    hud_draw_banner(&app->sheet, y, COLOUR_TEXT, hud_opacity(app, app->toast_time, TOAST_SECONDS),
                    app->toast);
}

static void draw_status(App *app)
{
    const Stay *stay = app->stay;
    float y = MARGIN + LINE_HEIGHT;
    char text[sizeof(Error)];
    if (client_state(stay->client) == CLIENT_RECONNECTING) {
        snprintf(text, sizeof text, "Reconnecting: %.400s", client_trouble(stay->client));
        hud_draw_banner(&app->sheet, y, COLOUR_TROUBLE, 1, text);
    } else if (stay_in_haste(stay, app->now)) {
        if (app->now - stay->fill_started > SHOW_PROGRESS_AFTER_SECONDS)
            draw_progress(app, y);
    } else if (app->screen == SCREEN_PLAY && !app->show_details && app->bindings[ACTION_HELP]) {
        snprintf(text, sizeof text, "%s lists the keys  ·  Esc opens the menu",
                 app->prefs->keys[ACTION_HELP]);
        hud_draw_banner(&app->sheet, y, COLOUR_TEXT,
                        hud_opacity(app, app->play.start_time, HINT_SECONDS), text);
    }
}

void hud_draw(App *app)
{
    Sheet *sheet = &app->sheet;
    labels_draw(app);
    draw_status(app);
    if (app->screen != SCREEN_PLAY && app->screen != SCREEN_CHAT)
        return;
    float top = sheet->height - MARGIN - SLOT_SIZE;
    hud_draw_hotbar(app, sheet->width / 2, top);
    if (app->screen == SCREEN_PLAY) {
        draw_crosshair(sheet);
        chat_draw(app);
        hud_draw_toast(app, top - LINE_HEIGHT);
    }
}
