// Other players' names over their heads, and markers for those too far away to make out or in
// another slice.
#include "client/screens/parts.h"
#include "client/ui/declutter.h"

#include <math.h>

#define ABOVE_HEAD 0.35       // metres
#define MARKER_DISTANCE 300.0 // metres
#define NEIGHBOUR_DISTANCE 24.0
#define FAINT 0.6f            // the opacity of those in another slice
#define POINTING_RADIUS 60.0f // units from the crosshair
#define NAME_HEIGHT (1.5f * TEXT_SMALL)

enum {
    FEW_PLAYERS = 24, // in a crowd, only neighbours and those pointed at are named
};

typedef struct {
    const Figure *figure;
    float x, y; // over their head, in the canvas's units
    double metres;
} Tag;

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

// False if the place over their head is off the screen.
static bool place_tag(App *app, const Figure *figure, Tag *tag)
{
    const Canvas *canvas = &app->canvas;
    Point above = figure->position;
    above.y += BODY_HEIGHT + ABOVE_HEAD;
    *tag = (Tag){figure, .metres = point_distance(above, app->play.camera.eye)};
    if (!renderer_project(app->session->renderer, above, &tag->x, &tag->y))
        return false;
    tag->x /= canvas->scale;
    tag->y /= canvas->scale;
    return rect_contains((Rect){0, 0, canvas->width, canvas->height}, tag->x, tag->y);
}

static Colour colour_of_tag(const Tag *tag, Colour in_this_slice)
{
    return tag->figure->offset ? colour_of_side(tag->figure->offset) : in_this_slice;
}

static float opacity_of_tag(const Tag *tag)
{
    return tag->figure->offset ? FAINT : 1;
}

static void draw_marker(App *app, const Tag *tag)
{
    Colour colour = colour_with_opacity(colour_of_tag(tag, COLOUR_ACCENT), opacity_of_tag(tag));
    if (tag->figure->offset)
        draw_trace(app, tag->figure, tag->x, tag->y);
    if (tag->metres > MARKER_DISTANCE)
        canvas_text(&app->canvas, tag->x, tag->y - TEXT_SMALL / 2,
                    (TextStyle){TEXT_SMALL, colour, ALIGN_CENTRE, .shadow = true}, "▼");
}

static void draw_name(App *app, const Tag *tag, Declutter *declutter)
{
    Canvas *canvas = &app->canvas;
    const Figure *figure = tag->figure;
    bool far = tag->metres > MARKER_DISTANCE;
    Rect box = {tag->x, tag->y - NAME_HEIGHT - (far ? TEXT_SMALL : 0), 0, NAME_HEIGHT};
    if (!declutter_has_room(declutter, box)) // most of a crowd's names need not even be shaped
        return;

    char distance[SHORT_TEXT_SIZE];
    char text[PLAYER_NAME_SIZE + 3 * SHORT_TEXT_SIZE];
    format_distance(tag->metres, distance);
    char offset[SHORT_TEXT_SIZE] = "";
    if (figure->offset)
        snprintf(offset, sizeof offset, "  ·  %+d in %c", figure->offset,
                 client_slice(app->session->client).turned ? 'x' : 'w');
    snprintf(text, sizeof text, "%s%s%s%s", figure->name, offset, far ? "  ·  " : "",
             far ? distance : "");
    box.width = canvas_measure(canvas, TEXT_SMALL, text) + MARGIN;
    box.x -= box.width / 2;
    if (!declutter_claim(declutter, box))
        return;
    canvas_box(canvas, box, CORNER, colour_with_opacity(COLOUR_GLASS, opacity_of_tag(tag)));
    TextStyle style = {TEXT_SMALL, colour_of_tag(tag, COLOUR_TEXT), ALIGN_CENTRE, .shadow = true};
    canvas_text(canvas, tag->x, box.y + box.height / 2, style, text);
}

static bool stands_out(const Canvas *canvas, const Tag *tag)
{
    return tag->metres < NEIGHBOUR_DISTANCE ||
           hypotf(tag->x - canvas->width / 2, tag->y - canvas->height / 2) < POINTING_RADIUS;
}

static int nearest_first(const void *a, const void *b)
{
    const Tag *first = a, *second = b;
    return (first->metres > second->metres) - (first->metres < second->metres);
}

void name_tags_draw(App *app)
{
    size_t count;
    const Figure *figures = client_figures(app->session->client, app->now, &count);
    ARRAY(Tag) named = {0};
    for (size_t i = 0; i < count; i++) {
        Tag tag;
        if (!place_tag(app, &figures[i], &tag))
            continue;
        draw_marker(app, &tag);
        if (count <= FEW_PLAYERS || stands_out(&app->canvas, &tag))
            ARRAY_PUSH(&named, tag);
    }
    if (named.count > 0)
        qsort(named.items, named.count, sizeof *named.items, nearest_first);
    Declutter declutter = {0};
    ARRAY_EACH (tag, &named)
        draw_name(app, tag, &declutter);
    ARRAY_FREE(&named);
}
