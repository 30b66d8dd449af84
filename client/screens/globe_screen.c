// The globe's controls: dragging spins it, the wheel zooms, pointing reads it and a click goes
// there.
#include "client/screens/parts.h"

#define KEY_DRAG 0.06 // of the picture, for each press of an arrow
#define ZOOM_STEP 0.8
#define DOT_RADIUS 5.0f
#define LABEL_OFFSET 12.0f

enum {
    FEW_MARKS = 40, // with more players than this, only those pointed at are named
};

static bool spot_under_pointer(const App *app, GlobeSpot *spot)
{
    const Drag *hand = &app->play.hand;
    return hand->present &&
           globe_view_point(&app->play.globe, app->session, hand->x / app->canvas.width,
                            hand->y / app->canvas.height, spot);
}

// To a player in whichever slice they are, and else to the planet that is shown, at w = 0.
static void travel(App *app, const GlobeSpot *spot)
{
    Client *client = app->session->client;
    if (spot->mark && spot->mark->kind != MARK_SITE) {
        Point4 place = globe_view_place_of(&app->play.globe, spot->mark);
        client_travel(client, point4_slice(place, false), spot->mark->place);
        return;
    }
    if (!slice_is_home(client_slice(client)))
        client_travel(client, SLICE_HOME, (Point){spot->place.x, WORLD_END_Y, spot->place.z});
    client_teleport_to_surface(client, spot->place.x, spot->place.z);
}

static void click(App *app)
{
    Client *client = app->session->client;
    GlobeSpot spot;
    if (!spot_under_pointer(app, &spot))
        return;
    if (client_role(client) != ROLE_OPERATOR) {
        app_toast(app, "Only an operator may teleport");
        return;
    }
    travel(app, &spot);
    if (spot.sample.material == MATERIAL_WATER && app->play.controller.mode == MOVE_WALK &&
        !spot.mark) {
        // Or the first sight of the place would be from under water.
        app->play.controller.mode = MOVE_FLY;
        app_toast(app, "Flying over the sea");
    }
    app_show(app, SCREEN_PLAY);
}

static void move_hand(App *app, UiEvent event)
{
    DragStep step = drag_follow(&app->play.hand, event, true);
    float side = MIN(app->canvas.width, app->canvas.height);
    if (step.right != 0 || step.down != 0)
        globe_view_drag(&app->play.globe, step.right / side, step.down / side);
    if (step.clicked)
        click(app);
}

// The globe draws its own.
static void draw_marks(App *app)
{
    static const Colour colours[] = {[MARK_SITE] = 0xFFC857FF,
                                     [MARK_SPAWN] = 0xFFFFFFFF,
                                     [MARK_PLAYER] = 0x6FD3FFFF,
                                     [MARK_SELF] = 0xFF5A4FFF};
    Canvas *canvas = &app->canvas;
    ARRAY_EACH (mark, &app->play.globe.marks) {
        double x, y;
        if (!globe_view_project(&app->play.globe, mark->place, &x, &y))
            continue;
        float radius = mark->kind == MARK_SITE ? DOT_RADIUS / 2 : DOT_RADIUS;
        Rect dot = {(float)x * canvas->width - radius, (float)y * canvas->height - radius,
                    2 * radius, 2 * radius};
        canvas_box(canvas, rect_inset(dot, -1), radius + 1, COLOUR_PANEL);
        canvas_box(canvas, dot, radius, colours[mark->kind]);
    }
}

static void name_marks(App *app, const Mark *pointed)
{
    const GlobeView *view = &app->play.globe;
    Canvas *canvas = &app->canvas;
    size_t named = 0;
    ARRAY_EACH (mark, &view->marks)
        named += mark->name != NULL;
    ARRAY_EACH (mark, &view->marks) {
        double x;
        double y;
        bool wanted = named <= FEW_MARKS || mark == pointed || mark->kind != MARK_PLAYER;
        if (!mark->name || !wanted || !globe_view_project(view, mark->place, &x, &y))
            continue;
        // Players often stand at the spawn, so its name goes on the other side.
        bool left = mark->kind == MARK_SPAWN;
        TextStyle style = {TEXT_SMALL, COLOUR_TEXT, left ? ALIGN_RIGHT : ALIGN_LEFT,
                           .shadow = true};
        int32_t w = point4_slice(globe_view_place_of(view, mark), false).hidden;
        char away[SHORT_TEXT_SIZE] = "";
        if (w != 0)
            snprintf(away, sizeof away, " (w = %d)", w);
        canvas_printf(canvas, (float)x * canvas->width + (left ? -LABEL_OFFSET : LABEL_OFFSET),
                      (float)y * canvas->height, style, "%s%s", mark->name, away);
    }
}

static void describe(const GlobeSpot *spot, GeoFrame frame, char *text, size_t size)
{
    int length = snprintf(text, size, "x %d   z %d   ·   ", spot->place.x, spot->place.z);
    if (geo_frame_exists(frame)) {
        GeoPlace geo = geo_of_point(frame, (Point){spot->place.x, 0, spot->place.z});
        length += snprintf(text + length, size - (size_t)length, "%.4f, %.4f   ·   ", geo.latitude,
                           geo.longitude);
    }
    text += length;
    size -= (size_t)length;
    if (spot->mark)
        snprintf(text, size, "%s", spot->mark->name ? spot->mark->name : "somebody has built here");
    else if (spot->sample.material == MATERIAL_WATER && spot->sample.height >= SEA_LEVEL)
        snprintf(text, size, "lake");
    else if (spot->sample.material == MATERIAL_WATER)
        snprintf(text, size, "sea, %d m deep", -spot->sample.height);
    else
        snprintf(text, size, "%s, %d m", material_info(spot->sample.material)->name,
                 spot->sample.height);
}

static void draw(App *app)
{
    Canvas *canvas = &app->canvas;
    char text[4 * SHORT_TEXT_SIZE] = "";
    GlobeSpot spot;
    bool pointing = spot_under_pointer(app, &spot);
    bool flat = globe_view_is_flat(&app->play.globe);
    if (flat)
        draw_marks(app);
    if (!flat && globe_stats(app->play.globe.globe).level < 0)
        snprintf(text, sizeof text, "Surveying the planet");
    else
        name_marks(app, pointing ? spot.mark : NULL);
    if (flat && !globe_view_complete(&app->play.globe))
        snprintf(text, sizeof text, "Surveying the land");
    if (pointing)
        describe(&spot, client_geo_frame(app->session->client), text, sizeof text);
    hud_draw_banner(canvas, MARGIN + LINE_HEIGHT, COLOUR_TEXT, 1, text);

    bool may_teleport = client_role(app->session->client) == ROLE_OPERATOR;
    if (!slice_is_home(client_slice(app->session->client)))
        hud_draw_banner(canvas, MARGIN + 2.5f * LINE_HEIGHT, COLOUR_ACCENT, 1,
                        may_teleport
                            ? "This is the planet at w = 0: a click on it leaves your slice"
                            : "This is the planet at w = 0, not your slice");
    snprintf(text, sizeof text, "Drag to %s  ·  Wheel to zoom  ·  %s%s to return",
             flat ? "move" : "spin", may_teleport ? "Click to go there  ·  " : "",
             button_label(app->bindings[ACTION_GLOBE]).text);
    float bottom = canvas->height - MARGIN - LINE_HEIGHT;
    hud_draw_banner(canvas, bottom, COLOUR_MUTED, 1, text);
    hud_draw_toast(app, bottom - 2 * LINE_HEIGHT);
}

void screen_globe(App *app)
{
    UiEvent event = app->ui.event;
    GlobeView *view = &app->play.globe;
    switch (event.type) {
    case UI_IDLE:
        if (!app->hide_hud)
            draw(app);
        break;
    case UI_POINT:
    case UI_PRESS:
    case UI_RELEASE:
        move_hand(app, event);
        break;
    case UI_SCROLL_UP:
    case UI_SCROLL_DOWN:
        globe_view_zoom(view, event.type == UI_SCROLL_UP ? ZOOM_STEP : 1 / ZOOM_STEP);
        break;
    default:
        globe_view_drag(view, KEY_DRAG * ((event.type == UI_LEFT) - (event.type == UI_RIGHT)),
                        KEY_DRAG * ((event.type == UI_UP) - (event.type == UI_DOWN)));
        break;
    }
}
