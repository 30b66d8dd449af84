// The fourth axis on the HUD: where the player is, the way home, and what a turn or a peek shows.
#include "client/game/axis_keys.h"
#include "client/screens/parts.h"

#include <stdlib.h>

#define SMALL_LINE 17.0f

enum {
    LINE_SIZE = 4 * SHORT_TEXT_SIZE,
    PANEL_LINES = 3,
};

static KeyLabel step_key(const App *app, int direction)
{
    return button_label(app->bindings[direction > 0 ? ACTION_STEP_PLUS : ACTION_STEP_MINUS]);
}

static void describe_way_home(const App *app, Slice slice, int32_t w, char text[LINE_SIZE])
{
    char distance[SHORT_TEXT_SIZE];
    format_distance(abs(w), distance);
    KeyLabel turn = button_label(app->bindings[ACTION_TURN]);
    if (slice_is_home(slice))
        *text = '\0';
    else if (!slice.turned)
        snprintf(text, LINE_SIZE, "Home: %s with %s", distance, step_key(app, -w).text);
    else if (w == 0)
        snprintf(text, LINE_SIZE, "Home: turn back with %s", turn.text);
    else
        snprintf(text, LINE_SIZE, "Home: %s %s, then %s", distance, w > 0 ? "west" : "east",
                 turn.text);
}

static void draw_panel(App *app)
{
    Canvas *canvas = &app->canvas;
    Slice slice = client_slice(app->session->client);
    int32_t w = voxel4_of(slice, voxel_of_point(client_body(app->session->client)->position)).w;
    char lines[PANEL_LINES][LINE_SIZE] = {0};
    snprintf(lines[0], LINE_SIZE, "w = %d", w);
    if (slice.turned)
        snprintf(lines[1], LINE_SIZE, "Turned: w runs east, at x = %d", slice.hidden);
    describe_way_home(app, slice, w, lines[1 + slice.turned]);

    int count = 0;
    float width = 0;
    for (; count < PANEL_LINES && *lines[count]; count++)
        width = MAX(width, canvas_measure(canvas, count ? TEXT_SMALL : TEXT_NORMAL, lines[count]));
    // In the top right corner, below the line of the banners.
    float height = LINE_HEIGHT + (float)(count - 1) * SMALL_LINE;
    Rect area = {canvas->width - MARGIN - CORNER - width, MARGIN + 2.5f * LINE_HEIGHT, width,
                 height};
    canvas_box(canvas, rect_inset(area, -CORNER), CORNER, COLOUR_GLASS);
    Colour colour = w > 0 ? COLOUR_PLUS : w < 0 ? COLOUR_MINUS : COLOUR_TEXT;
    float y = area.y + LINE_HEIGHT / 2;
    canvas_text(canvas, area.x + width, y, (TextStyle){TEXT_NORMAL, colour, .align = ALIGN_RIGHT},
                lines[0]);
    y += (LINE_HEIGHT - SMALL_LINE) / 2;
    for (int i = 1; i < count; i++)
        canvas_text(canvas, area.x + width, y + (float)i * SMALL_LINE,
                    (TextStyle){TEXT_SMALL, COLOUR_TEXT, .align = ALIGN_RIGHT}, lines[i]);
}

static void draw_turn(App *app, float y)
{
    const AxisState *axis = &app->play.axis;
    bool folding = axis->phase == TURN_FOLDING;
    bool of_w = folding ? !axis->turning_to_w : client_slice(app->session->client).turned;
    char text[LINE_SIZE];
    snprintf(text, sizeof text, "%c %s", of_w ? 'w' : 'x', folding ? "folds away" : "unfolds");
    hud_draw_banner(&app->canvas, y, COLOUR_ACCENT, 1, text);
}

// For each direction, how far it is to where the block under the crosshair is open.
static void draw_peek(App *app, const Peek *peek, float y)
{
    Slice slice = client_slice(app->session->client);
    for (int direction = -1; direction <= 1; direction += 2, y -= 1.5f * LINE_HEIGHT) {
        int metres =
            app->play.has_target ? peek_opening(peek, slice, app->play.target.voxel, direction) : 0;
        const char *name = direction > 0 ? "Red" : "Blue";
        char text[LINE_SIZE];
        if (metres)
            snprintf(text, sizeof text, "%s: open here after %d %s with %s", name, metres,
                     metres == 1 ? "step" : "steps", step_key(app, direction).text);
        else
            snprintf(text, sizeof text, "%s is the way of %s", name, step_key(app, direction).text);
        hud_draw_banner(&app->canvas, y, direction > 0 ? COLOUR_PLUS : COLOUR_MINUS,
                        metres ? 1 : 0.75f, text);
    }
}

void axis_hud_draw(App *app, float y)
{
    if (!axis_is_offered(app))
        return;
    draw_panel(app);
    const Peek *peek = client_peek(app->session->client);
    if (app->play.axis.phase != TURN_NONE)
        draw_turn(app, y);
    else if (peek)
        draw_peek(app, peek, y);
}
