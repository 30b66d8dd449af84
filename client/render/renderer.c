#include "client/render/renderer.h"

#include "client/render/raster.h"
#include "client/render/renderer_plan.h"
#include "client/render/tracer.h"
#include "common/log.h"

#include <limits.h>

enum {
    BATCH_CHUNKS = 48,    // finished chunks in one merge batch
    STEP_CHUNKS = 6,      // merged between two looks at the clock
    STARTS_PER_MERGE = 4, // most chunks are all air or all rock, and cost next to nothing
    OCCUPANCY_CHUNKS_PER_FRAME = 12,
};

#define MERGE_SECONDS 0.0005
#define CHANGE_SECONDS 1.0 // that a change of renderer may wait for the land

const char *const renderer_names[RENDERER_COUNT + 1] = {"raster", "trace", NULL};
const char *const near_adapter_names[NEAR_ADAPTER_COUNT + 1] = {"frontier", "mesher", "dense",
                                                                NULL};
const char *const debug_view_names[DEBUG_VIEW_COUNT + 1] = {"none", "levels", "holes", "steps",
                                                            NULL};

struct Renderer {
    Pipeline pipeline;
    Workers *workers;
    Slots slots;
    Terrain *terrain;
    NearBand *band;
    View view;
    bool refused[RENDERER_COUNT]; // by the driver
    RenderStats stats;
};

RenderOptions render_options_default(const Preset *preset, int width, int height)
{
    RenderOptions options = {.width = width,
                             .height = height,
                             .msaa = preset->msaa,
                             .anisotropy = preset->anisotropy,
                             .mipmaps = true,
                             .alpha_to_coverage = preset->alpha_to_coverage,
                             .scenery = true,
                             .rich_shading = preset->msaa > 0,
                             .fog_start = 0.7F,
                             .fog_end = 0.95F,
                             .merge_batches = preset->merge_batches,
                             .merge_seconds = MERGE_SECONDS,
                             .culling = true,
                             .render_scale = 1,
                             .pool_bytes = (size_t)DEFAULT_POOL_MIB * MIB};
    for (int level = 0; level < LEVEL_COUNT; level++)
        options.step_budgets[level] = DEFAULT_STEP_BUDGET;
    return options;
}

static LandDrawer *create_drawer(Pipeline *pipeline, Error *error)
{
    return pipeline->options.renderer == RENDERER_TRACE ? tracer_create(pipeline, error)
                                                        : raster_create(pipeline, error);
}

Renderer *renderer_create(const RenderOptions *options, Error *error)
{
    Renderer *renderer = NEW(Renderer);
    Pipeline *pipeline = &renderer->pipeline;
    if (pipeline_open(pipeline, options, error))
        pipeline->land = create_drawer(pipeline, error);
    if (pipeline->land)
        renderer->workers = workers_create(error);
    if (!renderer->workers) {
        renderer_destroy(renderer);
        return NULL;
    }
    renderer->view = view_doubling(0, VIEW_MIN_RING, VIEW_MIN_REACH);
    renderer->slots.store = arena_store(&pipeline->arena);
    renderer->terrain = terrain_create(renderer->workers, &renderer->slots);
    terrain_set_sink(renderer->terrain, pipeline->land->sink);
    renderer->band = near_band_create(renderer->terrain, renderer->workers, &renderer->slots,
                                      occupancy_listener(&pipeline->occupancy));
    renderer_configure(renderer, options);
    return renderer;
}

void renderer_destroy(Renderer *renderer)
{
    if (!renderer)
        return;
    near_band_destroy(renderer->band);
    terrain_destroy(renderer->terrain);
    workers_destroy(renderer->workers);
    slots_free(&renderer->slots);
    pipeline_close(&renderer->pipeline);
    free(renderer);
}

const RenderOptions *renderer_options(const Renderer *renderer)
{
    return &renderer->pipeline.options;
}

static void on_load(void *context, ChunkPos pos, Blob *payload, bool near)
{
    Renderer *renderer = context;
    light_thread_load(renderer->pipeline.lighting.thread, pos, payload);
    terrain_load(renderer->terrain, pos, payload);
    if (pos.level == 0)
        near_band_load(renderer->band, pos, payload, near);
}

static void on_unload(void *context, ChunkPos pos)
{
    Renderer *renderer = context;
    light_thread_load(renderer->pipeline.lighting.thread, pos, NULL);
    terrain_unload(renderer->terrain, pos);
    near_band_unload(renderer->band, pos);
}

static void on_band(void *context, ChunkPos pos, bool near)
{
    Renderer *renderer = context;
    near_band_set_near(renderer->band, pos, near);
}

static void on_edit(void *context, ChunkPos pos, Blob *payload, const VoxelChange *changes,
                    size_t count)
{
    Renderer *renderer = context;
    terrain_load(renderer->terrain, pos, payload);
    lighting_edit(&renderer->pipeline.lighting, pos, payload, changes, count);
    near_band_edit(renderer->band, pos, payload, changes, count);
}

ReplicaListener renderer_listener(Renderer *renderer)
{
    return (ReplicaListener){on_load, on_unload, on_band, on_edit, renderer};
}

// Merges a few results and starts a few chunks. False if there was nothing to do.
static bool step(Renderer *renderer)
{
    int handled = 0;
    while (handled < STEP_CHUNKS && workers_finish_one(renderer->workers, false))
        handled++;
    handled += terrain_start_work(renderer->terrain, STEP_CHUNKS * STARTS_PER_MERGE);
    near_band_commit(renderer->band);
    terrain_commit(renderer->terrain);
    return handled > 0;
}

static void set_view(Renderer *renderer, const View *view)
{
    if (view->levels > 0)
        renderer->view = *view;
    terrain_set_view(renderer->terrain, &renderer->view);
}

// It may take half of the time, so that a step still fits after it.
static void start_near_work(Renderer *renderer, double start)
{
    Driver *driver = &renderer->pipeline.driver;
    double deadline = start + renderer->pipeline.options.merge_seconds / 2;
    for (int tried = 0; tried < BATCH_CHUNKS && near_band_deferred(renderer->band) > 0;
         tried += STEP_CHUNKS)
        if (near_band_start_work(renderer->band, STEP_CHUNKS) > 0 &&
            driver_own_time(driver) > deadline)
            return;
}

void renderer_update(Renderer *renderer, const View *view)
{
    Driver *driver = &renderer->pipeline.driver;
    const RenderOptions *options = &renderer->pipeline.options;
    double start = driver_own_time(driver);
    driver->bytes_uploaded = 0;
    set_view(renderer, view);
    lighting_work(&renderer->pipeline.lighting, false); // even while no frame is drawn
    start_near_work(renderer, start);
    int steps = options->merge_batches * (BATCH_CHUNKS / STEP_CHUNKS);
    while (step(renderer) && --steps > 0 &&
           driver_own_time(driver) - start < options->merge_seconds)
        continue;
    renderer->pipeline.unhurried = false;
    renderer->stats.merge_seconds = driver_own_time(driver) - start;
}

static void work_until(Renderer *renderer, double deadline)
{
    while ((step(renderer) || near_band_start_work(renderer->band, INT_MAX) > 0 ||
            workers_finish_one(renderer->workers, true)) &&
           clock_now() < deadline)
        continue;
}

void renderer_finish(Renderer *renderer, const View *view)
{
    Driver *driver = &renderer->pipeline.driver;
    double start = driver_own_time(driver);
    driver->bytes_uploaded = 0;
    set_view(renderer, view);
    work_until(renderer, INFINITY);
    renderer->pipeline.unhurried = true;
    renderer->stats.merge_seconds = driver_own_time(driver) - start;
}

// For the options in force. False, with the old drawer kept, if the driver refuses the new one.
static bool change_drawer(Renderer *renderer)
{
    Pipeline *pipeline = &renderer->pipeline;
    Error error;
    LandDrawer *drawer = create_drawer(pipeline, &error);
    if (!drawer) {
        log_error("cannot use renderer = %s: %s", renderer_names[pipeline->options.renderer],
                  error.message);
        return false;
    }
    terrain_set_sink(renderer->terrain, drawer->sink);
    pipeline->land->destroy(pipeline->land);
    pipeline->land = drawer;
    renderer->stats = (RenderStats){0};
    return true;
}

void renderer_configure(Renderer *renderer, const RenderOptions *wanted)
{
    static const NearAdapter *const adapters[NEAR_ADAPTER_COUNT] = {
        [NEAR_FRONTIER] = &frontier_adapter,
        [NEAR_MESHER] = &mesher_adapter,
        [NEAR_DENSE] = &dense_adapter,
    };
    const RenderOptions old = renderer->pipeline.options;
    RenderOptions options = *wanted;
    if (options.debug_view == DEBUG_VIEW_STEPS)
        options.renderer = RENDERER_TRACE;
    if (renderer->refused[options.renderer])
        options.renderer = old.renderer;
    bool traces = options.renderer == RENDERER_TRACE;
    // A ray has no neighbours to filter by, and llvmpipe would take minutes over trying.
    options.anisotropy = traces ? 1 : options.anisotropy;
    bool changes =
        options.renderer != old.renderer || (traces && options.pool_bytes != old.pool_bytes);
    pipeline_configure(&renderer->pipeline, &options);
    if (changes && !change_drawer(renderer)) {
        renderer->refused[options.renderer] = true;
        pipeline_configure(&renderer->pipeline, &old);
        return;
    }
    // That adapter makes no faces, which leaves the band its plants and its occlusion.
    near_band_set_adapter(renderer->band, adapters[traces ? NEAR_MESHER : options.near_adapter]);
    if (changes)
        work_until(renderer, clock_now() + CHANGE_SECONDS);
}

bool renderer_settled(const Renderer *renderer)
{
    return terrain_settled(renderer->terrain) && near_band_deferred(renderer->band) == 0 &&
           (renderer->pipeline.unhurried || lighting_settled(&renderer->pipeline.lighting));
}

static void plan(Renderer *renderer, const Frame *frame)
{
    // Events since the last update may have freed slots that the batches still point to.
    near_band_commit(renderer->band);
    terrain_commit(renderer->terrain);
    pipeline_plan(&renderer->pipeline, frame, &renderer->view, renderer->terrain, &renderer->stats);
}

void renderer_draw(Renderer *renderer, const Frame *frame)
{
    Pipeline *pipeline = &renderer->pipeline;
    plan(renderer, frame);

    double start = driver_own_time(&pipeline->driver);
    occupancy_follow(&pipeline->occupancy, renderer->band, frame->camera.eye,
                     pipeline->scene.occlusion_range,
                     pipeline->unhurried ? INT_MAX : OCCUPANCY_CHUNKS_PER_FRAME);
    double before_light = clock_thread_cpu();
    lighting_follow(&pipeline->lighting, frame, &renderer->view, pipeline->options.rich_shading,
                    pipeline->unhurried);
    renderer->stats.light_seconds = clock_thread_cpu() - before_light;
    renderer->stats.terrain_seconds += driver_own_time(&pipeline->driver) - start;
    pipeline->unhurried = false;
    pipeline_draw(pipeline, frame, &renderer->stats);
}

Pipeline *renderer_plan(Renderer *renderer, const Frame *frame, int width, int height)
{
    Pipeline *pipeline = &renderer->pipeline;
    const RenderOptions own = pipeline->options;
    pipeline->options.width = width;
    pipeline->options.height = height;
    pipeline->unhurried = true;
    plan(renderer, frame);
    if (frame->underwater) // whose colour follows the light at the eye
        lighting_follow(&pipeline->lighting, frame, &renderer->view, own.rich_shading, true);
    pipeline->unhurried = false;
    pipeline->options = own;
    return pipeline;
}

void renderer_present(Renderer *renderer, unsigned framebuffer)
{
    target_present(&renderer->pipeline.target, framebuffer);
}

void renderer_read_pixels(Renderer *renderer, uint8_t *rgb)
{
    target_read_colours(&renderer->pipeline.target, rgb);
}

void renderer_read_depths(Renderer *renderer, float *metres)
{
    const Target *target = &renderer->pipeline.target;
    target_read_depths(target, metres);
    for (size_t i = 0; i < (size_t)target->width * target->height; i++)
        metres[i] = metres[i] > 0 ? NEAR_PLANE / metres[i] : INFINITY;
}

bool renderer_project(const Renderer *renderer, Point point, float *x, float *y)
{
    const Pipeline *pipeline = &renderer->pipeline;
    const Frustum *frustum = &pipeline->frustum;
    Point offset = frustum_offset(frustum, point);
    double depth = frustum_along(frustum->forward, offset);
    if (!(depth >= NEAR_PLANE))
        return false;
    double across = frustum_along(frustum->right, offset) / (depth * frustum->spread_x);
    double up = frustum_along(frustum->up, offset) / (depth * frustum->spread_y);
    *x = (float)((1 + across) / 2 * pipeline->options.width);
    *y = (float)((1 - up) / 2 * pipeline->options.height);
    return true;
}

RenderStats renderer_stats(const Renderer *renderer)
{
    RenderStats stats = renderer->stats;
    for (int level = 0; level < LEVEL_COUNT; level++) {
        TerrainCounts counts = terrain_counts(renderer->terrain, level);
        stats.levels[level].chunks = counts.shown;
        stats.levels[level].slots = counts.slots;
        stats.levels[level].bytes = counts.bytes;
        stats.levels[level].deferred = counts.deferred;
    }
    stats.levels[0].deferred += near_band_deferred(renderer->band);
    stats.near_faces = near_band_face_count(renderer->band);
    stats.bytes_uploaded = renderer->pipeline.driver.bytes_uploaded;
    stats.gl_errors = renderer->pipeline.driver.errors;
    return stats;
}
