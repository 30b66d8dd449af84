// The statistics behind F3.
#include "client/screens/parts.h"

#include <math.h>

#define DETAILS_WIDTH 470.0f
#define DETAILS_LINE 17.0f

enum {
    SUMMARY_LINES = 6,
    COLUMNS = 7,
};

static const TextStyle text_style = {.size = TEXT_SMALL, .colour = COLOUR_TEXT};

static void draw_summary(App *app, const RenderStats *stats, float x, float y)
{
    static const char *const headings[] = {"north", "north-east", "east", "south-east",
                                           "south", "south-west", "west", "north-west"};
    Canvas *canvas = &app->canvas;
    Client *client = app->session->client;
    Camera camera = app->play.camera;
    ClientStats link = client_stats(client);
    int minutes = game_session_minute_of_day(app->session, camera.eye.x, app->now);

    canvas_printf(canvas, x, y, text_style, "frame %.1f ms (%.0f a second), %d×%d, %s",
                  app->frame_seconds * 1000, 1 / app->frame_seconds, canvas->pixel_width,
                  canvas->pixel_height, quality_names[app->session->graphics.quality]);
    canvas_printf(canvas, x, y += DETAILS_LINE, text_style,
                  "CPU: terrain %.2f ms, entities %.2f ms, merging %.2f ms",
                  stats->terrain_seconds * 1000, stats->entity_seconds * 1000,
                  stats->merge_seconds * 1000);
    if (stats->pool.bytes > 0)
        canvas_printf(canvas, x, y += DETAILS_LINE, text_style,
                      "pool %.1f MB, %zu bricks, %zu chunks left out, %zu plants",
                      (double)stats->pool.bytes / 1e6, stats->pool.bricks,
                      stats->pool.chunks_left_out, stats->scenery_drawn);
    else
        canvas_printf(canvas, x, y += DETAILS_LINE, text_style,
                      "%zu triangles, %zu draws, %zu near faces, %zu plants", stats->triangles,
                      stats->draw_calls, stats->near_faces, stats->scenery_drawn);
    Slice slice = client_slice(client);
    Point4 eye = point4_of(slice, camera.eye);
    char w[SHORT_TEXT_SIZE] = "";
    if (client_axis(client).shift_rate > 0)
        snprintf(w, sizeof w, slice.turned ? ", w %.1f (turned)" : ", w %.0f",
                 slice.turned ? eye.w : slice.hidden);
    canvas_printf(canvas, x, y += DETAILS_LINE, text_style, "eye %.1f, %.1f, %.1f%s at %.1f m/s",
                  eye.x, eye.y, eye.z, w, controller_speed(&app->play.controller));
    GeoFrame frame = client_geo_frame(client);
    if (geo_frame_exists(frame)) {
        GeoPlace feet = geo_of_point(frame, client_body(client)->position);
        canvas_printf(canvas, x, y += DETAILS_LINE, text_style,
                      "latitude %.5f° %c, longitude %.5f° %c, height %.0f m", fabs(feet.latitude),
                      feet.latitude < 0 ? 'S' : 'N', fabs(feet.longitude),
                      feet.longitude < 0 ? 'W' : 'E', feet.height);
    }
    canvas_printf(canvas, x, y += DETAILS_LINE, text_style,
                  "yaw %.0f° (%s), pitch %.0f°, time %02d:%02d", camera.yaw,
                  headings[lround(camera.yaw / 45) & 7], camera.pitch, minutes / 60, minutes % 60);
    canvas_printf(canvas, x, y + DETAILS_LINE, text_style,
                  "%s, round trip %.0f ms, %.2f MB received", role_names[client_role(client)],
                  link.round_trip * 1000, (double)link.bytes_received / 1e6);
}

static float column_end(float x, int column)
{
    return x + DETAILS_WIDTH * ((float)column + 0.5f) / (COLUMNS - 0.5f);
}

static void draw_levels(Canvas *canvas, const View *view, const RenderStats *stats, float x,
                        float y)
{
    static const char *const titles[][COLUMNS] = {
        {"level", "to m", "chunks", "triangles", "slots", "bytes", "deferred"},
        {"level", "to m", "chunks", "steps", "hits", "ran out", "deferred"},
    };
    bool traced = stats->pool.bytes > 0;
    TextStyle style = {TEXT_SMALL, COLOUR_ACCENT, .align = ALIGN_RIGHT};
    for (int column = 0; column < COLUMNS; column++)
        canvas_text(canvas, column_end(x, column), y, style, titles[traced][column]);
    style.colour = COLOUR_TEXT;
    for (int level = 0; level < view->levels; level++) {
        const LevelStats *row = &stats->levels[level];
        size_t cells[COLUMNS] = {(size_t)level,
                                 (size_t)view->radius[level],
                                 row->chunks,
                                 traced ? row->rays.steps : row->triangles,
                                 traced ? row->rays.hits : row->slots,
                                 traced ? row->rays.budget_misses : row->bytes,
                                 row->deferred};
        y += DETAILS_LINE;
        for (int column = 0; column < COLUMNS; column++)
            canvas_printf(canvas, column_end(x, column), y, style, "%zu", cells[column]);
    }
}

void statistics_draw(App *app)
{
    const View *view = client_view(app->session->client);
    RenderStats stats = renderer_stats(app->session->renderer);
    int lines = SUMMARY_LINES + geo_frame_exists(client_geo_frame(app->session->client));
    float height = ((float)(lines + view->levels) + 1.5f) * DETAILS_LINE;
    Rect area = {MARGIN + CORNER, MARGIN + CORNER, DETAILS_WIDTH, height};
    canvas_box(&app->canvas, rect_inset(area, -CORNER), CORNER,
               colour_with_opacity(COLOUR_PANEL, 0.85f));
    float y = area.y + DETAILS_LINE / 2;
    draw_summary(app, &stats, area.x, y);
    draw_levels(&app->canvas, view, &stats, area.x, y + ((float)lines + 0.5f) * DETAILS_LINE);
}
