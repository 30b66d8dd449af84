// What the tools show on the HUD: how the one in hand is used, sizes, progress and answers.
#include "client/game/building.h"
#include "client/game/tool_overlays.h"
#include "client/screens/parts.h"

#define CARD_WIDTH 270.0f
#define KEY_WIDTH 100.0f
#define CARD_LINE 17.0f
#define AIM_PLACE 0.7f // of the way down: below what is pointed at
#define REPORT_WIDTH 560.0f
#define REPORT_SECONDS 6.0
#define TOP (MARGIN + 2.5f * LINE_HEIGHT) // below the line of the banners

enum {
    MOST_HINTS = 12,
    LINE_SIZE = 96,
};

typedef struct {
    struct {
        KeyLabel key;
        char help[SHORT_TEXT_SIZE];
    } lines[MOST_HINTS];
    int count;
} Hints;

static void hint(Hints *hints, const char *key, const char *help)
{
    snprintf(hints->lines[hints->count].key.text, KEY_NAME_SIZE, "%s", key);
    snprintf(hints->lines[hints->count++].help, SHORT_TEXT_SIZE, "%s", help);
}

static void hint_size(Hints *hints, const char *key, const char *name, int metres)
{
    char help[SHORT_TEXT_SIZE];
    snprintf(help, sizeof help, "%s: %d m", name, metres);
    hint(hints, key, help);
}

static void list_hints(const App *app, Hints *hints)
{
    const Toolbelt *belt = &app->play.building.belt;
    const ToolInfo *info = &tool_infos[belt->tool];
    hint(hints, button_label(app->bindings[ACTION_DIG]).text, info->uses[0]);
    if (info->uses[1])
        hint(hints, button_label(app->bindings[ACTION_PLACE]).text, info->uses[1]);
    if (info->max_radius)
        hint_size(hints, "Wheel", "radius", toolbelt_radius(belt));
    if (belt->tool == TOOL_CYLINDER)
        hint_size(hints, "Ctrl+wheel", "height", toolbelt_height(belt));
    if (belt->tool == TOOL_SELECT && building_selection(app, &(VoxelBox){0})) {
        hint(hints, "Wheel", "move the lit side");
        hint(hints, "Arrows, Page", "nudge");
        hint(hints, "with Ctrl, Alt", "grow, shrink");
        hint(hints, "Enter, Delete", "fill, clear");
        hint(hints, "Ctrl+C, X, V", "copy, cut, paste");
    } else if (belt->tool == TOOL_PASTE) {
        hint(hints, "Wheel, arrows", "lift, nudge");
        hint(hints, "Ctrl+R, F", "rotate, flip");
    }
    hint(hints, "Ctrl+Z, Y", "undo, redo");
    hint(hints, button_label(app->bindings[ACTION_NEXT_TOOL]).text, "next tool");
    hint(hints, button_label(app->bindings[ACTION_TOOLS]).text, "all tools, or the hand");
}

static void draw_card(App *app)
{
    Canvas *canvas = &app->canvas;
    Hints hints = {0};
    list_hints(app, &hints);
    Rect area = {MARGIN + CORNER, TOP, CARD_WIDTH, LINE_HEIGHT + (float)hints.count * CARD_LINE};
    canvas_box(canvas, rect_inset(area, -CORNER), CORNER, COLOUR_GLASS);
    canvas_text(canvas, area.x, area.y + LINE_HEIGHT / 2,
                (TextStyle){TEXT_NORMAL, .colour = COLOUR_TEXT},
                tool_infos[app->play.building.belt.tool].name);
    for (int i = 0; i < hints.count; i++) {
        float y = area.y + LINE_HEIGHT + ((float)i + 0.5f) * CARD_LINE;
        canvas_text(canvas, area.x, y, (TextStyle){TEXT_SMALL, .colour = COLOUR_ACCENT},
                    hints.lines[i].key.text);
        canvas_text(canvas, area.x + KEY_WIDTH + CORNER, y,
                    (TextStyle){TEXT_SMALL, .colour = COLOUR_TEXT}, hints.lines[i].help);
    }
}

static void draw_tag(Canvas *canvas, float x, float y, Colour colour, const char *text)
{
    float width = canvas_measure(canvas, TEXT_SMALL, text) + 2 * CORNER;
    canvas_box(canvas, (Rect){x - width / 2, y - LINE_HEIGHT / 2, width, LINE_HEIGHT}, CORNER,
               COLOUR_GLASS);
    canvas_text(canvas, x, y, (TextStyle){TEXT_SMALL, colour, .align = ALIGN_CENTRE}, text);
}

// Over the middle of its top, or at the edge of the screen that is nearest to that.
static void draw_size(App *app, VoxelBox box)
{
    Canvas *canvas = &app->canvas;
    VoxelPos size = box_size(box);
    Point top = {box.min.x + size.x / 2.0, box.max.y + 1, box.min.z + size.z / 2.0};
    float x, y;
    if (!renderer_project(app->session->renderer, top, &x, &y))
        return;
    char text[LINE_SIZE];
    snprintf(text, sizeof text, "%d × %d × %d m", size.x, size.y, size.z);
    draw_tag(canvas, CLAMP(x / canvas->scale, KEY_WIDTH, canvas->width - KEY_WIDTH),
             CLAMP(y / canvas->scale - LINE_HEIGHT, LINE_HEIGHT, canvas->height - KEY_WIDTH),
             COLOUR_ACCENT, text);
}

static void draw_aim(App *app)
{
    const Toolbelt *belt = &app->play.building.belt;
    const ToolState *state = client_tools(app->session->client);
    char distance[SHORT_TEXT_SIZE], text[LINE_SIZE];
    bool trouble = true;
    format_distance(belt->aim.metres, distance);
    if (belt->tool == TOOL_PASTE && !state->clipboard.preview) {
        snprintf(text, sizeof text, "The clipboard is empty");
    } else if (!belt->has_aim) {
        return;
    } else if (!building_reaches_aim(app)) {
        snprintf(text, sizeof text, "%s: your tools reach %.0f m", distance, state->limits.reach);
    } else {
        snprintf(text, sizeof text, "%s  ·  height %d", distance, belt->aim.voxel.y);
        trouble = false;
    }
    Canvas *canvas = &app->canvas;
    draw_tag(canvas, canvas->width / 2, canvas->height * AIM_PLACE,
             trouble ? COLOUR_TROUBLE : COLOUR_TEXT, text);
}

// Between the card and whatever is in the other corner.
static void draw_report(App *app)
{
    Canvas *canvas = &app->canvas;
    const Building *building = &app->play.building;
    float opacity = hud_opacity(app, building->report_time, REPORT_SECONDS);
    if (opacity == 0 || !*building->report)
        return;
    float room = CLAMP(canvas->width - 2 * (CARD_WIDTH + 3 * MARGIN), CARD_WIDTH, REPORT_WIDTH);
    const TextLayout *layout = canvas_layout(canvas, TEXT_NORMAL, room, building->report);
    float width = 0;
    ARRAY_EACH (line, &layout->lines)
        width = MAX(width, line->width / canvas->scale);
    Rect area = {(canvas->width - width) / 2, TOP, width, (float)layout->lines.count * LINE_HEIGHT};
    canvas_box(canvas, rect_inset(area, -CORNER), CORNER,
               colour_with_opacity(COLOUR_GLASS, opacity));
    Colour colour = building->report_is_trouble ? COLOUR_TROUBLE : COLOUR_TEXT;
    for (size_t i = 0; i < layout->lines.count; i++)
        canvas_line(canvas, area.x, area.y + ((float)i + 0.5f) * LINE_HEIGHT,
                    (TextStyle){TEXT_NORMAL, .colour = colour_with_opacity(colour, opacity)},
                    layout, i);
}

static void draw_task(App *app, float progress)
{
    char text[LINE_SIZE];
    snprintf(text, sizeof text, "Working: %.0f%%  ·  %s cancels", progress * 100,
             button_label(app->bindings[ACTION_CANCEL]).text);
    hud_draw_banner(&app->canvas, TOP + LINE_HEIGHT / 2, COLOUR_TEXT, 1, text);
    hud_draw_bar(&app->canvas, TOP + 1.4f * LINE_HEIGHT, progress);
}

void tool_hud_draw(App *app)
{
    const ToolState *state = client_tools(app->session->client);
    VoxelBox box;
    if (app->play.axis.phase == TURN_NONE && tool_overlays_box(app, &box) &&
        app->play.building.belt.tool <= TOOL_SELECT)
        draw_size(app, box);
    if (building_has_tool(app))
        draw_aim(app);
    if (building_has_tool(app) && !app->show_statistics)
        draw_card(app);
    if (state->working)
        draw_task(app, state->task.progress);
    else
        draw_report(app);
}
