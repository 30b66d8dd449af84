#include "client/measure/bench.h"

#include "client/measure/bench_report.h"
#include "common/clock.h"
#include "common/world_height.h"

#include <math.h>

#define GROUND_EASE_SECONDS 0.25
#define GLOBE_SECONDS 14.0
#define GLOBE_SPIN 0.1 // of the picture, each second

enum {
    DRY_FRAME_RATE = 60,
    WARM_UP_FRAMES = 3, // drivers compile shaders when they are first used
};

typedef struct {
    const Launch *launch;
    const CameraPath *path;
    bool dry;
    Spectator spectator;
    Camera start;
    int32_t ground; // below the camera, as last found
    double eased_ground;
    Timings recent; // for --diag
    BenchResults results;
} Bench;

static bool is_ground(Replica *replica, VoxelPos voxel)
{
    Cell cell;
    int level;
    return replica_cell(replica, voxel, &cell, &level) && cell.material != MATERIAL_AIR &&
           !material_is_plant(cell.material);
}

// Searches from the last frame's height, which is near.
static void follow_ground(Bench *bench, Camera *camera, double elapsed)
{
    Replica *replica = client_replica(bench->spectator.session->client);
    VoxelPos at = voxel_of_point(body_clamp_position(camera->eye));
    at.y = bench->ground;
    while (at.y < world_end_y() && is_ground(replica, at))
        at.y++;
    while (at.y > SEA_LEVEL && !is_ground(replica, voxel_neighbour(at, FACE_DOWN)))
        at.y--;
    bench->ground = at.y;
    double eased = at.y + (bench->eased_ground - at.y) * exp(-elapsed / GROUND_EASE_SECONDS);
    bench->eased_ground = MAX(eased, at.y - 1); // never so far behind that the eye is buried
    camera->eye.y += bench->eased_ground - bench->start.eye.y;
}

// From as far as can be to as near, and back, at an even pace of zooming.
static void place_orbit(Orbit *orbit, double seconds, double elapsed)
{
    double farness = fabs(1 - 2 * seconds / GLOBE_SECONDS);
    orbit->distance = ORBIT_NEAREST * pow(ORBIT_FARTHEST / ORBIT_NEAREST, farness);
    orbit_drag(orbit, GLOBE_SPIN * MIN(elapsed, seconds), 0);
}

static void place_camera(Bench *bench, double seconds, double elapsed)
{
    if (bench->launch->globe) {
        place_orbit(&bench->spectator.globe.orbit, seconds, elapsed);
        return;
    }
    Camera camera = camera_path_at(bench->path, bench->start, seconds);
    if (bench->path->over_ground)
        follow_ground(bench, &camera, elapsed);
    camera.eye = body_clamp_position(camera.eye);
    bench->spectator.camera = camera;
}

static RenderStats draw_globe(Spectator *spectator, double now)
{
    globe_view_update(&spectator->globe, spectator->session, now);
    globe_view_draw(&spectator->globe);
    if (spectator->window->visible)
        target_present(globe_view_target(&spectator->globe), 0);
    GlobeStats stats = globe_stats(spectator->globe.globe);
    return (RenderStats){.triangles = stats.triangles,
                         .draw_calls = stats.draw_calls,
                         .bytes_uploaded = stats.bytes_uploaded};
}

static RenderStats draw_world(Spectator *spectator, double now)
{
    Renderer *renderer = spectator->session->renderer;
    Frame frame = game_session_frame(spectator->session, spectator->camera, now);
    renderer_draw(renderer, &frame);
    if (spectator->window->visible)
        renderer_present(renderer, 0);
    return renderer_stats(renderer);
}

static RenderStats draw(Bench *bench, double now)
{
    RenderStats stats = (bench->launch->globe ? draw_globe : draw_world)(&bench->spectator, now);
    window_swap(bench->spectator.window);
    return stats;
}

// The driver drops every draw and clear that depends on a query which saw nothing.
static void stop_drawing(void)
{
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    glBeginConditionalRender(query, GL_QUERY_WAIT);
}

static bool follow_path(Bench *bench, Error *error)
{
    double started = clock_now();
    double stepped = started;
    double elapsed = 0;
    double seconds = bench->launch->globe ? GLOBE_SECONDS : camera_path_seconds(bench->path);
    for (double now = started; now - started < seconds; now += elapsed) {
        place_camera(bench, now - started, elapsed);
        for (; stepped < now; stepped += MOVE_STEP_SECONDS)
            spectator_follow_camera(&bench->spectator);
        if (!spectator_update(&bench->spectator, now, error))
            return false;
        const GameSession *session = bench->spectator.session;
        double receive_seconds = session->receive_seconds;
        bench->results.land_delay =
            MAX(bench->results.land_delay, client_land_delay(session->client, now));
        RenderStats stats = draw(bench, now);
        if (bench->dry)
            clock_sleep(MAX(0, now + 1.0 / DRY_FRAME_RATE - clock_now()));

        elapsed = clock_now() - now;
        if (bench->launch->globe)
            ARRAY_PUSH(&bench->results.globe_levels,
                       globe_stats(bench->spectator.globe.globe).level);
        timings_add(&bench->results.frames, elapsed, receive_seconds, &stats);
        if (bench->launch->diag) {
            timings_add(&bench->recent, elapsed, receive_seconds, &stats);
            timings_log_when_due(&bench->recent);
        }
    }
    return true;
}

// Counting makes the CPU wait for the GPU, so it has a frame of its own.
static RenderStats draw_counted(Bench *bench)
{
    Renderer *renderer = bench->spectator.session->renderer;
    RenderOptions options = *renderer_options(renderer);
    options.count_overdraw = options.count_rays = true;
    renderer_configure(renderer, &options);
    return draw(bench, clock_now());
}

static bool measure(Bench *bench, Error *error)
{
    Spectator *spectator = &bench->spectator;
    bench->results.fill_seconds = spectator->session->fill_seconds;
    bench->start = spectator->camera;
    bench->ground = voxel_of_point(spectator->camera.eye).y;
    if (spectator->window->visible) {
        Graphics graphics = spectator->session->graphics;
        window_size(spectator->window, &graphics.options.width, &graphics.options.height);
        game_session_configure(spectator->session, &graphics);
    }
    if (bench->dry)
        stop_drawing();
    place_camera(bench, 0, INFINITY);
    for (int i = 0; i < WARM_UP_FRAMES; i++) {
        if (!spectator_update(spectator, clock_now(), error))
            return false;
        draw(bench, clock_now());
    }
    if (!follow_path(bench, error))
        return false;
    bench->results.counted = draw_counted(bench);
    return true;
}

static bool run(const Launch *launch, bool dry, Error *error)
{
    Bench bench = {.launch = launch, .path = &launch->bench_path, .dry = dry};
    // The CSV comes first, because the report sorts the frames.
    bool measured = spectator_begin(&bench.spectator, launch, WINDOW_SHOWN_IF_POSSIBLE, error) &&
                    measure(&bench, error);
    bool done = measured && (!launch->csv || bench_write_csv(&bench.results, launch, error));
    if (measured)
        bench_report(&bench.results, launch, &bench.spectator);
    spectator_end(&bench.spectator);
    timings_free(&bench.results.frames);
    timings_free(&bench.recent);
    ARRAY_FREE(&bench.results.globe_levels);
    return done;
}

bool bench_run(const Launch *launch, Error *error)
{
    return run(launch, false, error);
}

bool bench_run_dry(const Launch *launch, Error *error)
{
    return run(launch, true, error);
}
