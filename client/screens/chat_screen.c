// The chat: recent lines during play, and all of them while the player types.
#include "client/screens/parts.h"

#define CHAT_WIDTH 620.0f
#define CHAT_BOTTOM 104.0f // above the hotbar and its toast
#define SHOWN_SECONDS 12.0

enum {
    LINES_IN_PLAY = 12,
    MOST_LINES = 24,
};

static float chat_width(const Canvas *canvas)
{
    return MIN(CHAT_WIDTH, canvas->width - 2 * MARGIN);
}

static void draw_line(Canvas *canvas, float bottom, const ChatEntry *entry, char *line,
                      size_t name_length, float opacity)
{
    static const Colour colours[] = {
        [CHAT_SAID] = COLOUR_TEXT, [CHAT_NOTICE] = 0xBFE0FFFFU, [CHAT_TROUBLE] = COLOUR_TROUBLE};
    float x = MARGIN + CORNER;
    float y = bottom - LINE_HEIGHT / 2;
    float width = canvas_measure(canvas, TEXT_NORMAL, line, SIZE_MAX) + 2 * CORNER;
    canvas_box(canvas, (Rect){MARGIN, bottom - LINE_HEIGHT, width, LINE_HEIGHT - 1}, CORNER / 2,
               colour_with_opacity(COLOUR_GLASS, opacity));
    name_length = strnlen(line, name_length);
    TextStyle style = {.size = TEXT_NORMAL, .colour = colour_with_opacity(COLOUR_ACCENT, opacity)};
    x += canvas_printf(canvas, x, y, style, "%.*s", (int)name_length, line);
    style.colour = colour_with_opacity(colours[entry->kind], opacity);
    canvas_text(canvas, x, y, style, line + name_length);
}

// Draws upwards from `bottom`, in no more than `room` lines. Returns how many it took.
static int draw_entry(Canvas *canvas, float bottom, int room, const ChatEntry *entry, float opacity)
{
    char lines[MOST_LINES][EDITOR_SIZE];
    int count = 0;
    const char *cursor = entry->text;
    while (count < MOST_LINES && canvas_wrap(canvas, TEXT_NORMAL, chat_width(canvas) - 2 * CORNER,
                                             &cursor, lines[count], EDITOR_SIZE))
        count++;
    int shown = MIN(count, room);
    for (int i = 0; i < shown; i++) {
        int line = count - 1 - i;
        draw_line(canvas, bottom - (float)i * LINE_HEIGHT, entry, lines[line],
                  line == 0 ? entry->name_length : 0, opacity);
    }
    return shown;
}

static void draw_entries(App *app, float bottom, bool typing)
{
    const Chat *chat = &app->chat;
    int room = typing ? MIN(MOST_LINES, (int)(bottom / LINE_HEIGHT) - 1) : LINES_IN_PLAY;
    for (int i = typing ? chat->scroll : 0; i < chat->count && room > 0; i++) {
        float opacity = typing ? 1 : hud_opacity(app, chat->entries[i].time, SHOWN_SECONDS);
        if (opacity == 0)
            return;
        int lines = draw_entry(&app->canvas, bottom, room, &chat->entries[i], opacity);
        bottom -= (float)lines * LINE_HEIGHT;
        room -= lines;
    }
}

void chat_draw(App *app)
{
    draw_entries(app, app->canvas.height - CHAT_BOTTOM, false);
}

void screen_chat(App *app)
{
    Canvas *canvas = &app->canvas;
    const char *line = chat_handle(&app->chat, &app->ui.event);
    if (line)
        app->play.last_said = client_say(app->session->client, line);
    if (app->ui.event.type == UI_ACCEPT)
        app_show(app, SCREEN_PLAY);

    Rect box = {MARGIN, canvas->height - CHAT_BOTTOM + 2, chat_width(canvas),
                LINE_HEIGHT + MARGIN - 2};
    draw_entries(app, canvas->height - CHAT_BOTTOM, true);
    canvas_box(canvas, box, CORNER, COLOUR_PANEL);
    ui_draw_editor(canvas, rect_inset(box, CORNER), &app->chat.editor, true);
}
