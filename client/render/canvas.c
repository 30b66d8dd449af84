#include "client/render/canvas.h"

#include "client/near/scenery.h"

enum {
    SKY_VERTICES = 12,
    OUTLINE_VERTICES = 36,
};

static unsigned variant_of(const RenderOptions *options)
{
    return (options->rich_shading ? VARIANT_RICH : 0) |
           (options->alpha_to_coverage ? VARIANT_COVERAGE : 0) |
           (options->debug_view == DEBUG_VIEW_HOLES ? VARIANT_HOLES : 0) |
           (options->debug_view == DEBUG_VIEW_LEVELS ? VARIANT_LEVELS : 0);
}

bool canvas_open(Canvas *canvas, const RenderOptions *options, Error *error)
{
    driver_open(&canvas->driver);
    arena_open(&canvas->arena, &canvas->driver);
    textures_open(&canvas->textures);
    figures_open(&canvas->figures);
    glCreateVertexArrays(1, &canvas->empty_array);
    glCreateQueries(GL_SAMPLES_PASSED, 1, &canvas->overdraw_query);
    canvas_configure(canvas, options);
    if (canvas->driver.is_software && !(canvas->slicer = slicer_create(error)))
        return false;
    // A driver that cannot draw land is refused now, rather than showing an empty sky.
    return passes_prepare(&canvas->passes, PASS_CLOSE_LAND, variant_of(&canvas->options), error);
}

void canvas_close(Canvas *canvas)
{
    draw_list_free(&canvas->list);
    slicer_destroy(canvas->slicer);
    glDeleteQueries(1, &canvas->overdraw_query);
    glDeleteVertexArrays(1, &canvas->empty_array);
    stream_buffer_free(&canvas->scene_buffer);
    passes_free(&canvas->passes);
    figures_close(&canvas->figures);
    shadows_free(&canvas->shadows);
    occupancy_close(&canvas->occupancy);
    textures_close(&canvas->textures);
    arena_close(&canvas->arena);
    target_free(&canvas->target);
    driver_close();
}

void canvas_configure(Canvas *canvas, const RenderOptions *wanted)
{
    const Driver *driver = &canvas->driver;
    RenderOptions options = *wanted;
    // In software every texel read is paid for, and anisotropy alone would halve the frame rate.
    bool frugal = driver->is_software && !options.rich_shading;
    options.width = CLAMP(options.width, 1, driver->max_size);
    options.height = CLAMP(options.height, 1, driver->max_size);
    options.msaa = options.msaa > 1 ? MIN(options.msaa, driver->max_samples) : 0;
    options.anisotropy = CLAMP(options.anisotropy, 1, frugal ? 1 : driver->max_anisotropy);
    options.alpha_to_coverage &= options.msaa > 0;
    options.merge_batches = MAX(options.merge_batches, 1);

    target_shape(&canvas->target, options.width, options.height, options.msaa);
    occupancy_shape(&canvas->occupancy, &canvas->driver, scene_occlusion_limit(&options));
    if (options.mipmaps != canvas->options.mipmaps ||
        options.anisotropy != canvas->options.anisotropy ||
        options.rich_shading != canvas->options.rich_shading)
        textures_filter(&canvas->textures, options.mipmaps, options.anisotropy, !frugal);
    if (!options.rich_shading && canvas->shadows.maps)
        shadows_free(&canvas->shadows);
    canvas->options = options;
}

static void plan_layer(Canvas *canvas, const Terrain *terrain, Layer layer, DrawRules rules)
{
    canvas->spans[layer] =
        draw_list_add(&canvas->list, terrain_batches(terrain, layer), &canvas->frustum, &rules);
}

static void plan_sifting(Canvas *canvas, const Terrain *terrain, DrawRules rules)
{
    const RenderOptions *options = &canvas->options;
    if (options->debug_view != DEBUG_VIEW_HOLES)
        rules.range = canvas->scene.fog_end;
    slicer_begin(canvas->slicer, terrain_batches(terrain, LAYER_LAND),
                 &(SieveDesc){canvas->arena.readable, &canvas->frustum, rules, options->width,
                              options->height});
    canvas->spans[LAYER_LAND] = (DrawSpan){0};
}

static void plan_terrain(Canvas *canvas, const Frame *frame, const Terrain *terrain)
{
    const RenderOptions *options = &canvas->options;
    DrawRules rules = {.faces = ALL_FACES,
                       .by_facing = options->culling,
                       .quads_per_record = 1,
                       .range = INFINITY,
                       .close = canvas->scene.texture_range};
    if (frame->underwater && options->culling && options->debug_view != DEBUG_VIEW_HOLES)
        rules.range = WATER_SIGHT;
    // The sieve knows nothing of MSAA's samples, nor of what is shaded at each pixel.
    canvas->sifts = canvas->arena.readable && options->culling && options->msaa == 0 &&
                    !(canvas->variant & (VARIANT_RICH | VARIANT_UNDERWATER));
    draw_list_clear(&canvas->list);
    if (canvas->sifts)
        plan_sifting(canvas, terrain, rules);
    else
        plan_layer(canvas, terrain, LAYER_LAND, rules);
    rules.by_facing = false; // water is seen from both sides
    plan_layer(canvas, terrain, LAYER_WATER, rules);
    if (options->rich_shading)
        shadows_plan(&canvas->shadows, &canvas->frustum, terrain_batches(terrain, LAYER_LAND),
                     terrain_version(terrain), &canvas->list, &canvas->scene);
}

static void plan_entities(Canvas *canvas, const Frame *frame, const Terrain *terrain)
{
    canvas->spans[LAYER_SCENERY] = (DrawSpan){0};
    if (canvas->options.scenery)
        plan_layer(canvas, terrain, LAYER_SCENERY,
                   (DrawRules){.faces = ALL_FACES,
                               .quads_per_record = PLANT_QUADS,
                               .range = canvas->scene.scenery_range});
    figures_pose(&canvas->figures, frame, &canvas->frustum);
}

void canvas_plan(Canvas *canvas, const Frame *frame, const View *view, const Terrain *terrain,
                 RenderStats *stats)
{
    const RenderOptions *options = &canvas->options;
    const Camera *camera = &frame->camera;
    double start = clock_thread_cpu();
    canvas->frustum = frustum_make(camera->eye, camera->yaw, camera->pitch, camera->fov,
                                   (double)options->width / options->height);
    if (!options->culling)
        canvas->frustum.planes = (Planes){0};
    canvas->scene = scene_make(frame, &canvas->frustum, view, options);
    canvas->variant = variant_of(options) | (frame->underwater ? VARIANT_UNDERWATER : 0) |
                      (canvas->scene.night > 0 ? VARIANT_NIGHT : 0);
    plan_terrain(canvas, frame, terrain);
    double middle = clock_thread_cpu();
    plan_entities(canvas, frame, terrain);
    stats->terrain_seconds = middle - start;
    stats->entity_seconds = clock_thread_cpu() - middle;

    stats->scenery_drawn = canvas->spans[LAYER_SCENERY].records[0];
    stats->figures_drawn = canvas->figures.body_count + canvas->figures.marker_count;
    for (int level = 0; level < LEVEL_COUNT; level++)
        stats->levels[level].triangles = 2 * (canvas->spans[LAYER_LAND].records[level] +
                                              canvas->spans[LAYER_WATER].records[level]);
}

static bool begin(Canvas *canvas, Pass pass)
{
    return passes_begin(&canvas->passes, pass, canvas->variant);
}

static void draw_commands(Canvas *canvas, Pass pass, uint32_t first, uint32_t count,
                          RenderStats *stats)
{
    if (count > 0 && begin(canvas, pass))
        stats->draw_calls += arena_draw(&canvas->arena, &canvas->list, first, count);
}

static void draw_shadows(Canvas *canvas, RenderStats *stats)
{
    for (int i = 0; i < CASCADE_COUNT; i++) {
        const Cascade *cascade = &canvas->shadows.cascades[i];
        if (!cascade->due || !begin(canvas, PASS_SHADOW))
            continue;
        shadows_begin(&canvas->shadows, i);
        stats->draw_calls +=
            arena_draw(&canvas->arena, &canvas->list, cascade->span.first, cascade->span.count);
        for (int level = 0; level < LEVEL_COUNT; level++)
            stats->triangles += 2 * cascade->span.records[level];
    }
    glBindTextureUnit(UNIT_SHADOWS, canvas->shadows.maps);
}

static void count_call(RenderStats *stats, size_t triangles)
{
    stats->draw_calls++;
    stats->triangles += triangles;
}

static void draw_vertices(const Canvas *canvas, int count, RenderStats *stats)
{
    glBindVertexArray(canvas->empty_array);
    glDrawArrays(GL_TRIANGLES, 0, count);
    count_call(stats, (size_t)count / 3);
}

static void draw_sifted_land(Canvas *canvas, RenderStats *stats)
{
    for (const Slice *slice; (slice = slicer_next(canvas->slicer));) {
        for (SiftedKind kind = 0; kind < SIFTED_KINDS; kind++) {
            const Quads *quads = &slice->quads[kind];
            if (quads->count == 0 ||
                !begin(canvas, kind == SIFTED_CLOSE ? PASS_CLOSE_LAND : PASS_FAR_LAND))
                continue;
            arena_draw_loose(&canvas->arena, quads->items, quads->count, &slice->lists[kind]);
            count_call(stats, 2 * quads->count);
        }
        glFlush(); // or llvmpipe's threads would not start on it
        stats->terrain_seconds += slice->seconds;
        for (int level = 0; level < LEVEL_COUNT; level++)
            stats->levels[level].triangles += 2 * slice->records[level];
    }
    arena_prepare(&canvas->arena, &canvas->list);
}

static void draw_sky(Canvas *canvas, RenderStats *stats)
{
    // llvmpipe pays nearly as much for a pixel that fails the depth test as for one that passes.
    if (canvas->sifts) {
        PixelBox open = slicer_open_box(canvas->slicer);
        glScissor(open.x, canvas->options.height - open.end_y, open.end_x - open.x,
                  open.end_y - open.y);
        glEnable(GL_SCISSOR_TEST);
    }
    for (Pass half = PASS_SKY; half <= PASS_BELOW_SKY; half++)
        if (begin(canvas, half))
            draw_vertices(canvas, SKY_VERTICES, stats);
    glDisable(GL_SCISSOR_TEST);
}

// Nearest first, and the sky last, so that the depth test spares as many pixels as it can.
static void draw_solids(Canvas *canvas, RenderStats *stats)
{
    DrawSpan *land = &canvas->spans[LAYER_LAND];
    DrawSpan *scenery = &canvas->spans[LAYER_SCENERY];
    if (canvas->sifts)
        draw_sifted_land(canvas, stats);
    draw_commands(canvas, PASS_CLOSE_LAND, land->first, land->close_count, stats);
    draw_commands(canvas, PASS_FAR_LAND, land->first + land->close_count,
                  land->count - land->close_count, stats);
    if (canvas->figures.body_count > 0 && begin(canvas, PASS_FIGURES))
        count_call(stats, figures_draw_bodies(&canvas->figures));
    draw_commands(canvas, PASS_SCENERY, scenery->first, scenery->count, stats);
    draw_sky(canvas, stats);
}

static void draw_blended(Canvas *canvas, const Frame *frame, RenderStats *stats)
{
    DrawSpan *water = &canvas->spans[LAYER_WATER];
    draw_commands(canvas, PASS_WATER, water->first, water->count, stats);
    if (frame->target && begin(canvas, PASS_OUTLINE)) {
        Point eye = frame->camera.eye;
        glUniform3f(0, (float)(frame->target->x - eye.x), (float)(frame->target->y - eye.y),
                    (float)(frame->target->z - eye.z));
        draw_vertices(canvas, OUTLINE_VERTICES, stats);
    }
    if (canvas->figures.marker_count > 0 && begin(canvas, PASS_MARKERS))
        count_call(stats, figures_draw_markers(&canvas->figures, canvas->options.width,
                                               canvas->options.height));
}

static void upload(Canvas *canvas)
{
    stream_buffer_fill(&canvas->scene_buffer, &canvas->driver, &canvas->scene, sizeof(Scene));
    glBindBufferBase(GL_UNIFORM_BUFFER, BLOCK_SCENE, canvas->scene_buffer.name);
    glBindTextureUnit(UNIT_OCCUPANCY, canvas->occupancy.texture);
    textures_bind(&canvas->textures);
    arena_prepare(&canvas->arena, &canvas->list);
    figures_upload(&canvas->figures, &canvas->driver);
}

static double read_overdraw(const Canvas *canvas)
{
    const RenderOptions *options = &canvas->options;
    GLuint64 passed = 0;
    GLint samples = 0;
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectui64v(canvas->overdraw_query, GL_QUERY_RESULT, &passed);
    glGetIntegerv(GL_SAMPLES, &samples);
    return (double)passed / ((double)options->width * options->height * MAX(samples, 1));
}

void canvas_draw(Canvas *canvas, const Frame *frame, RenderStats *stats)
{
    stats->draw_calls = 0;
    stats->triangles = stats->scenery_drawn * PLANT_QUADS * 2;
    for (int level = 0; level < LEVEL_COUNT; level++)
        stats->triangles += stats->levels[level].triangles;

    glDisable(GL_SCISSOR_TEST);
    upload(canvas);
    if (canvas->options.rich_shading)
        draw_shadows(canvas, stats);
    target_begin(&canvas->target);
    if (canvas->options.count_overdraw)
        glBeginQuery(GL_SAMPLES_PASSED, canvas->overdraw_query);
    draw_solids(canvas, stats);
    draw_blended(canvas, frame, stats);
    stats->overdraw = canvas->options.count_overdraw ? read_overdraw(canvas) : 0;
    passes_end();
}
