// The chat: recent lines during play, and all of them while the player types.
#include "client/screens/parts.h"

#define CHAT_WIDTH 620.0f
#define CHAT_BOTTOM 104.0f // above the hotbar and its toast
#define SHOWN_SECONDS 12.0
#define COLOUR_NOTICE 0xBFE0FFFFU

enum {
    LINES_IN_PLAY = 12,
    MOST_LINES = 24,
};

static float chat_width(const Canvas *canvas)
{
    return MIN(CHAT_WIDTH, canvas->width - 2 * MARGIN);
}

// Draws upwards from `bottom`, in no more than `room` lines. Returns how many it took.
// The name stands apart, so that what was said runs in its own direction.
static int draw_entry(Canvas *canvas, float bottom, int room, const ChatEntry *entry, float opacity)
{
    static const Colour colours[] = {[CHAT_SAID] = COLOUR_TEXT,
                                     [CHAT_NOTICE] = COLOUR_NOTICE,
                                     [CHAT_PRESENCE] = COLOUR_NOTICE,
                                     [CHAT_TROUBLE] = COLOUR_TROUBLE,
                                     [CHAT_CHOICES] = COLOUR_ACCENT};
    TextStyle said = {TEXT_NORMAL, .colour = colour_with_opacity(colours[entry->kind], opacity)};
    TextStyle speaker = {TEXT_NORMAL, .colour = colour_with_opacity(COLOUR_ACCENT, opacity)};
    char name[EDITOR_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)entry->name_length, entry->text);
    float indent = CORNER + canvas_measure(canvas, TEXT_NORMAL, name);
    const TextLayout *layout =
        canvas_layout(canvas, TEXT_NORMAL, chat_width(canvas) - indent - CORNER,
                      entry->text + entry->name_length);
    float widest = 0;
    ARRAY_EACH (line, &layout->lines)
        widest = MAX(widest, line->width / canvas->scale);

    int shown = MIN((int)layout->lines.count, room);
    for (int i = 0; i < shown; i++) {
        size_t line = layout->lines.count - 1 - (size_t)i;
        float width = layout->lines.items[line].width / canvas->scale;
        float x = indent + (layout->right_to_left ? widest - width : 0);
        float top = bottom - (float)(i + 1) * LINE_HEIGHT;
        canvas_box(canvas, (Rect){MARGIN, top, x + width + CORNER, LINE_HEIGHT - 1}, CORNER / 2,
                   colour_with_opacity(COLOUR_GLASS, opacity));
        if (line == 0)
            canvas_text(canvas, MARGIN + CORNER, top + LINE_HEIGHT / 2, speaker, name);
        canvas_line(canvas, MARGIN + x, top + LINE_HEIGHT / 2, said, layout, line);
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

static void complete(App *app)
{
    Editor before = app->chat.editor;
    before.text[before.caret] = '\0';
    Completion completion = client_complete(app->session->client, before.text);
    chat_complete(&app->chat, &completion);
}

void screen_chat(App *app)
{
    Canvas *canvas = &app->canvas;
    const char *line = chat_handle(&app->chat, &app->ui.event);
    if (line)
        app->play.last_said = client_say(app->session->client, line);
    if (app->ui.event.type == UI_NEXT)
        complete(app);
    if (app->ui.event.type == UI_ACCEPT)
        app_show(app, SCREEN_PLAY);

    Rect box = {MARGIN, canvas->height - CHAT_BOTTOM + 2, chat_width(canvas),
                LINE_HEIGHT + MARGIN - 2};
    float bottom = canvas->height - CHAT_BOTTOM;
    ChatEntry choices = {CHAT_CHOICES, .text = app->chat.choices};
    bottom -= (float)draw_entry(canvas, bottom, MOST_LINES, &choices, 1) * LINE_HEIGHT;
    draw_entries(app, bottom, true);
    canvas_box(canvas, box, CORNER, COLOUR_PANEL);
    ui_draw_editor(&app->ui, rect_inset(box, CORNER), &app->chat.editor, true);
}
