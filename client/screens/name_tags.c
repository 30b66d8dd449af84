// Other players' names over their heads, and markers for those too far away to make out or in
// another slice.
#include "client/screens/parts.h"

#include <math.h>

#define ABOVE_HEAD 0.35       // metres
#define MARKER_DISTANCE 300.0 // metres
#define NEIGHBOUR_DISTANCE 24.0
#define FAINT 0.6f            // the opacity of those in another slice
#define POINTING_RADIUS 60.0f // units from the crosshair

enum {
    FEW_PLAYERS = 24, // in a crowd, only neighbours and those pointed at are named
};

static Colour colour_of_side(int32_t offset)
{
    return offset > 0 ? COLOUR_PLUS : COLOUR_MINUS;
}

// A haze the size of a body, where they would stand if they stepped into this slice.
static void draw_trace(App *app, const Figure *figure, float x, float top)
{
    Canvas *canvas = &app->canvas;
    float feet_x;
    float feet_y;
    if (!renderer_project(app->session->renderer, figure->position, &feet_x, &feet_y))
        return;
    float height = CLAMP(feet_y / canvas->scale - top, 0, canvas->height);
    float width = height * (float)(2 * BODY_HALF_WIDTH / (BODY_HEIGHT + ABOVE_HEAD));
    float gap = height * (float)(ABOVE_HEAD / (BODY_HEIGHT + ABOVE_HEAD));
    canvas_box(canvas, (Rect){x - width / 2, top + gap, width, height - gap}, width / 2,
               colour_with_opacity(colour_of_side(figure->offset), FAINT / 2));
}

static void draw_label(App *app, const Figure *figure, bool few)
{
    Canvas *canvas = &app->canvas;
    Point above = figure->position;
    above.y += BODY_HEIGHT + ABOVE_HEAD;
    float x;
    float y;
    if (!renderer_project(app->session->renderer, above, &x, &y))
        return;
    x /= canvas->scale;
    y /= canvas->scale;
    if (!rect_contains((Rect){0, 0, canvas->width, canvas->height}, x, y))
        return;

    double metres = point_distance(above, app->play.camera.eye);
    bool far = metres > MARKER_DISTANCE;
    bool pointed_at = hypotf(x - canvas->width / 2, y - canvas->height / 2) < POINTING_RADIUS;
    bool named = few || pointed_at || metres < NEIGHBOUR_DISTANCE;
    TextStyle style = {TEXT_SMALL, COLOUR_ACCENT, ALIGN_CENTRE, .shadow = true};
    float opacity = figure->offset ? FAINT : 1;
    if (figure->offset) {
        style.colour = colour_with_opacity(colour_of_side(figure->offset), FAINT);
        draw_trace(app, figure, x, y);
    }
    if (far) {
        canvas_text(canvas, x, y - TEXT_SMALL / 2, style, "▼");
        y -= TEXT_SMALL;
    }
    if (!named)
        return;

    char distance[SHORT_TEXT_SIZE];
    char text[PLAYER_NAME_SIZE + 3 * SHORT_TEXT_SIZE];
    format_distance(metres, distance);
    char offset[SHORT_TEXT_SIZE] = "";
    if (figure->offset)
        snprintf(offset, sizeof offset, "  ·  %+d in %c", figure->offset,
                 client_slice(app->session->client).turned ? 'x' : 'w');
    snprintf(text, sizeof text, "%s%s%s%s", figure->name, offset, far ? "  ·  " : "",
             far ? distance : "");
    float width = canvas_measure(canvas, TEXT_SMALL, text) + MARGIN;
    Rect box = {x - width / 2, y - TEXT_SMALL * 1.5f, width, TEXT_SMALL * 1.5f};
    canvas_box(canvas, box, CORNER, colour_with_opacity(COLOUR_GLASS, opacity));
    style.colour = figure->offset ? colour_of_side(figure->offset) : COLOUR_TEXT;
    canvas_text(canvas, x, box.y + box.height / 2, style, text);
}

void name_tags_draw(App *app)
{
    size_t count;
    const Figure *figures = client_figures(app->session->client, app->now, &count);
    for (size_t i = 0; i < count; i++)
        draw_label(app, &figures[i], count <= FEW_PLAYERS);
}
