#include "client/session/globe_view.h"

#include <math.h>

#define MARK_GRASP 0.012 // of the picture's height: how near a mark counts as on it

bool globe_view_open(GlobeView *view, const GameSession *session, Error *error)
{
    view->orbit = orbit_over(
        globe_place(client_slice(session->client), client_body(session->client)->position));
    LandMap layout = client_planet(session->client)->map;
    if (layout.step > 0)
        flat_map_open(&view->map, layout);
    if (!view->globe)
        view->globe = globe_create(error);
    return view->globe != NULL;
}

void globe_view_close(GlobeView *view)
{
    globe_destroy(view->globe);
    flat_map_close(&view->map);
    ARRAY_FREE(&view->marks);
    ARRAY_FREE(&view->places);
    *view = (GlobeView){0};
}

static void add_mark(GlobeView *view, Slice slice, Point local, MarkKind kind, const char *name)
{
    ARRAY_PUSH(&view->marks, (Mark){globe_place(slice, local), kind, name});
    ARRAY_PUSH(&view->places, point4_of(slice, local));
}

static void list_marks(GlobeView *view, Client *client, double now)
{
    view->marks.count = view->places.count = 0;
    ARRAY_EACH (site, &client_planet(client)->sites)
        add_mark(view, SLICE_HOME, site_place(*site), MARK_SITE, NULL);
    add_mark(view, SLICE_HOME, client_spawn(client), MARK_SPAWN, "Spawn");
    Slice own = client_slice(client);
    size_t count;
    const Figure *figures = client_figures(client, now, &count);
    for (size_t i = 0; i < count; i++)
        add_mark(view, (Slice){own.turned, own.hidden + figures[i].offset}, figures[i].position,
                 MARK_PLAYER, figures[i].name);
    add_mark(view, own, client_body(client)->position, MARK_SELF, "You");
}

void globe_view_update(GlobeView *view, GameSession *session, double now)
{
    Client *client = session->client;
    client_watch_planet(client, now);
    list_marks(view, client, now);

    const Prefs *prefs = &session->launch->prefs;
    const RenderOptions *options = renderer_options(session->renderer);
    Slice slice = client_slice(client);
    Point here = client_body(client)->position;
    double to_noon = 0.5 - game_session_time_of_day(session, here.x, now);
    view->frame = (GlobeFrame){
        .width = options->width,
        .height = options->height,
        .msaa = options->msaa,
        .orbit = view->orbit,
        .detail = {prefs->globe_fine_below, prefs->globe_middle_below, prefs->globe_level},
        .noon_x = globe_place(slice, here).x + to_noon * (WORLD_END_X - WORLD_MIN_X),
        .marks = view->marks.items,
        .mark_count = view->marks.count,
        // The server sends those of the player's slice.
        .lights = slice_is_home(slice) ? &client_far_lights(client)->planet : NULL,
    };
    const Planet *planet = client_planet(client);
    if (globe_view_is_flat(view))
        flat_map_update(&view->map, planet, options->width, options->height);
    else if (planet->map.step == 0)
        globe_update(view->globe, planet, &view->frame);
}

void globe_view_draw(GlobeView *view)
{
    if (globe_view_is_flat(view))
        flat_map_draw(&view->map);
    else
        globe_draw(view->globe, &view->frame);
}

const Target *globe_view_target(const GlobeView *view)
{
    return globe_view_is_flat(view) ? &view->map.picture : globe_target(view->globe);
}

void globe_view_drag(GlobeView *view, double right, double down)
{
    if (globe_view_is_flat(view))
        flat_map_drag(&view->map, right, down);
    else
        orbit_drag(&view->orbit, right, down);
}

void globe_view_zoom(GlobeView *view, double factor)
{
    if (globe_view_is_flat(view))
        flat_map_zoom(&view->map, factor);
    else
        orbit_zoom(&view->orbit, factor);
}

bool globe_view_complete(const GlobeView *view)
{
    if (globe_view_is_flat(view))
        return view->map.shaded == land_map_samples(view->map.layout);
    return globe_meshes_settled(globe_meshes(view->globe));
}

static double aspect_of(const GlobeView *view)
{
    return (double)view->frame.width / view->frame.height;
}

bool globe_view_project(const GlobeView *view, Point place, double *x, double *y)
{
    if (globe_view_is_flat(view))
        return flat_map_project(&view->map, place, x, y);
    OrbitCamera camera = orbit_camera(&view->orbit, aspect_of(view));
    return orbit_camera_project(&camera, sphere_from_map(place), x, y);
}

static bool pick_on_map(const GlobeView *view, const Planet *planet, double x, double y,
                        GlobeSpot *spot)
{
    size_t sample;
    *spot = (GlobeSpot){0};
    if (!flat_map_pick(&view->map, x, y, &spot->place, &sample) || sample >= planet->samples.count)
        return false;
    spot->sample = planet->samples.items[sample];
    return true;
}

static bool pick_on_globe(const GlobeView *view, const Planet *planet, double x, double y,
                          GlobeSpot *spot)
{
    const Icosphere *sphere = globe_meshes_shown(globe_meshes(view->globe));
    if (!sphere || planet->samples.count < icosphere_vertices(sphere->level))
        return false;
    OrbitCamera camera = orbit_camera(&view->orbit, aspect_of(view));
    Point direction;
    if (!orbit_camera_pick(&camera, x, y, &direction))
        return false;
    size_t vertex = globe_vertex_at(sphere, planet->samples.items, direction);
    *spot =
        (GlobeSpot){sphere_to_map(sphere->vertices[vertex]), planet->samples.items[vertex], NULL};
    return true;
}

bool globe_view_point(const GlobeView *view, const GameSession *session, double x, double y,
                      GlobeSpot *spot)
{
    const Planet *planet = client_planet(session->client);
    if (!(globe_view_is_flat(view) ? pick_on_map : pick_on_globe)(view, planet, x, y, spot))
        return false;

    double nearest = MARK_GRASP;
    ARRAY_EACH (mark, &view->marks) {
        double mark_x;
        double mark_y;
        if (!globe_view_project(view, mark->place, &mark_x, &mark_y))
            continue;
        double distance = hypot((mark_x - x) * aspect_of(view), mark_y - y);
        if (distance <= nearest) {
            nearest = distance;
            spot->mark = mark;
            spot->place = voxel_of_point(mark->place);
        }
    }
    return true;
}
