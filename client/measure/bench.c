#include "client/measure/bench.h"

#include "client/measure/spectator.h"
#include "client/measure/timing.h"
#include "common/clock.h"
#include "common/log.h"
#include "common/world_height.h"

#include <math.h>
#include <sys/stat.h>

#define GROUND_EASE_SECONDS 0.25
#define GLOBE_SECONDS 14.0
#define GLOBE_SPIN 0.1       // of the picture, each second
#define TRAVEL_ALLOWANCE 1.5 // times the refresh time, for a camera that moves

enum {
    ASSUMED_REFRESH_RATE = 60, // Hz
    WARM_UP_FRAMES = 3,        // drivers compile shaders when they are first used
};

typedef struct {
    const Launch *launch;
    const CameraPath *path;
    bool dry;
    Spectator spectator;
    Camera start;
    int32_t ground; // below the camera, as last found
    double eased_ground;
    Timings frames;
    Timings recent;          // for --diag
    ARRAY(int) globe_levels; // of each frame
    double fill_seconds;
    double land_delay;   // the longest, in seconds
    RenderStats counted; // of the last frame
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
        bench->land_delay = MAX(bench->land_delay, client_land_delay(session->client, now));
        RenderStats stats = draw(bench, now);
        if (bench->dry)
            clock_sleep(MAX(0, now + 1.0 / ASSUMED_REFRESH_RATE - clock_now()));

        elapsed = clock_now() - now;
        if (bench->launch->globe)
            ARRAY_PUSH(&bench->globe_levels, globe_stats(bench->spectator.globe.globe).level);
        timings_add(&bench->frames, elapsed, receive_seconds, &stats);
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
    bench->fill_seconds = spectator->session->fill_seconds;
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
    bench->counted = draw_counted(bench);
    return true;
}

static bool write_csv(const Bench *bench, const char *path, Error *error)
{
    const Timings *frames = &bench->frames;
    Buffer text = {0};
    buffer_printf(&text, "frame,seconds");
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        buffer_printf(&text, ",%s", measure_names[measure]);
    if (bench->launch->globe)
        buffer_printf(&text, ",level");
    double seconds = 0;
    for (size_t frame = 0; frame < timings_count(frames); frame++) {
        buffer_printf(&text, "\n%zu,%.4f", frame, seconds);
        for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
            buffer_printf(&text, ",%.*f", measure_decimals(measure),
                          frames->values[measure].items[frame]);
        if (bench->launch->globe)
            buffer_printf(&text, ",%d", bench->globe_levels.items[frame]);
        seconds += frames->values[MEASURE_FRAME].items[frame] / 1000;
    }
    buffer_printf(&text, "\n");
    bool written = file_write(path, buffer_bytes(&text), DEFFILEMODE, error);
    ARRAY_FREE(&text);
    return written;
}

static void print_percentiles(Timings *frames)
{
    static const struct {
        const char *name;
        Measure measure;
        int percent;
    } fields[] = {
        {"frame_ms_p50", MEASURE_FRAME, 50},         {"frame_ms_p95", MEASURE_FRAME, 95},
        {"frame_ms_p99", MEASURE_FRAME, 99},         {"terrain_cpu_ms", MEASURE_TERRAIN, 50},
        {"terrain_cpu_ms_p99", MEASURE_TERRAIN, 99}, {"entity_cpu_ms", MEASURE_ENTITY, 50},
        {"entity_cpu_ms_p99", MEASURE_ENTITY, 99},   {"merge_cpu_ms", MEASURE_MERGE, 50},
        {"merge_cpu_ms_p99", MEASURE_MERGE, 99},     {"receive_cpu_ms", MEASURE_RECEIVE, 50},
        {"receive_cpu_ms_p99", MEASURE_RECEIVE, 99}, {"sift_cpu_ms", MEASURE_OCCLUSION, 50},
        {"triangles", MEASURE_TRIANGLES, 50},        {"draw_calls", MEASURE_DRAW_CALLS, 50},
        {"bytes_uploaded", MEASURE_UPLOADED, 50},    {"bytes_uploaded_p99", MEASURE_UPLOADED, 99},
        {"chunks_deferred", MEASURE_DEFERRED, 50},   {"chunks_deferred_p99", MEASURE_DEFERRED, 99},
        {"intake_cpu_ms", MEASURE_INTAKE, 50},       {"intake_cpu_ms_p99", MEASURE_INTAKE, 99},
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        printf("\"%s\":%.*f,", fields[i].name, measure_decimals(fields[i].measure),
               timings_percentile(frames, fields[i].measure, fields[i].percent));
}

static void print_rays(const RenderStats *stats, int levels)
{
    printf("\"trace\":[");
    for (int level = 0; level < levels; level++) {
        const RayCounts *rays = &stats->levels[level].rays;
        printf("%s{\"level\":%d,\"steps\":%zu,\"hits\":%zu,\"budget_misses\":%zu}",
               level ? "," : "", level, rays->steps, rays->hits, rays->budget_misses);
    }
    printf("],\"pool_bytes\":%zu,\"pool_bricks\":%zu,\"chunks_left_out\":%zu,", stats->pool.bytes,
           stats->pool.bricks, stats->pool.chunks_left_out);
}

static void report(Bench *bench)
{
    const GameSession *session = bench->spectator.session;
    const Window *window = bench->spectator.window;
    const RenderOptions *options = renderer_options(session->renderer);
    int known_rate = window_refresh_rate(window);
    int rate = known_rate ? known_rate : ASSUMED_REFRESH_RATE;
    bool travels = bench->launch->globe || camera_path_travels(bench->path);
    double budget = 1000.0 / rate * (travels ? TRAVEL_ALLOWANCE : 1);
    double p95 = timings_percentile(&bench->frames, MEASURE_FRAME, 95);
    const char *verdict = p95 <= budget ? "pass" : "fail";
    log_info(
        "verdict: %s: 95%% of frames took %.2f ms or less, against %.2f ms for %s %d Hz display%s",
        verdict, p95, budget, known_rate ? "this" : "an assumed", rate,
        window->software ? "; they were drawn without a GPU" : "");

    printf("{\"quality\":\"%s\",\"reach\":%d,\"width\":%d,\"height\":%d,\"software\":%s,",
           quality_names[session->graphics.quality], view_reach(client_view(session->client)),
           options->width, options->height, window->software ? "true" : "false");
    printf("\"fill_ms\":%.1f,\"frames\":%zu,\"fps\":%.2f,", bench->fill_seconds * 1000,
           timings_count(&bench->frames),
           (double)timings_count(&bench->frames) / bench->frames.seconds);
    print_percentiles(&bench->frames);
    printf("\"land_delay_ms\":%.1f,", bench->land_delay * 1000);
    if (options->renderer == RENDERER_TRACE && !bench->launch->globe)
        print_rays(&bench->counted, client_view(session->client)->levels);
    printf("\"overdraw\":%.3f,\"refresh_hz\":%d,\"budget_ms\":%.3f,\"verdict\":\"%s\"}\n",
           bench->counted.overdraw, rate, budget, verdict);
}

static bool run(const Launch *launch, bool dry, Error *error)
{
    Bench bench = {.launch = launch, .path = &launch->bench_path, .dry = dry};
    // The CSV comes first, because the report sorts the frames.
    bool measured = spectator_begin(&bench.spectator, launch, WINDOW_SHOWN_IF_POSSIBLE, error) &&
                    measure(&bench, error);
    bool done = measured && (!launch->csv || write_csv(&bench, launch->csv, error));
    if (measured)
        report(&bench);
    spectator_end(&bench.spectator);
    timings_free(&bench.frames);
    timings_free(&bench.recent);
    ARRAY_FREE(&bench.globe_levels);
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
