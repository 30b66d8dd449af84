// Other players' names over their heads, and markers for those too far away to make out.
#include "client/app/screens/parts.h"

#include <math.h>

#define ABOVE_HEAD 0.35       // metres
#define MARKER_DISTANCE 300.0 // metres
#define NEIGHBOUR_DISTANCE 24.0
#define POINTING_RADIUS 60.0f // units from the crosshair

enum {
    FEW_PLAYERS = 24, // in a crowd, only neighbours and those pointed at are named
};

static void draw_label(App *app, const Figure *figure, bool few)
{
    Sheet *sheet = &app->sheet;
    Point above = figure->position;
    above.y += BODY_HEIGHT + ABOVE_HEAD;
    float x;
    float y;
    if (!renderer_project(app->stay->renderer, above, &x, &y))
        return;
    x /= sheet->scale;
    y /= sheet->scale;
    if (!rect_contains((Rect){0, 0, sheet->width, sheet->height}, x, y))
        return;

    double metres = point_distance(above, app->play.camera.eye);
    bool far = metres > MARKER_DISTANCE;
    bool pointed_at = hypotf(x - sheet->width / 2, y - sheet->height / 2) < POINTING_RADIUS;
    bool named = few || pointed_at || metres < NEIGHBOUR_DISTANCE;
    TextStyle style = {TEXT_SMALL, COLOUR_ACCENT, ALIGN_CENTRE, .shadow = true};
    if (far) {
        sheet_text(sheet, x, y - TEXT_SMALL / 2, style, "▼");
        y -= TEXT_SMALL;
    }
    if (!named)
        return;

    char distance[SHORT_TEXT_SIZE];
    char text[PLAYER_NAME_SIZE + 2 * SHORT_TEXT_SIZE];
    format_distance(metres, distance);
    snprintf(text, sizeof text, "%s%s%s", figure->name, far ? "  ·  " : "", far ? distance : "");
    float width = sheet_measure(sheet, TEXT_SMALL, text, SIZE_MAX) + MARGIN;
    Rect box = {x - width / 2, y - TEXT_SMALL * 1.5f, width, TEXT_SMALL * 1.5f};
    sheet_box(sheet, box, CORNER, COLOUR_GLASS);
    style.colour = COLOUR_TEXT;
    sheet_text(sheet, x, box.y + box.height / 2, style, text);
}

void labels_draw(App *app)
{
    size_t count;
    const Figure *figures = client_figures(app->stay->client, app->now, &count);
    for (size_t i = 0; i < count; i++)
        draw_label(app, &figures[i], count <= FEW_PLAYERS);
}
