#include "client/render/raster.h"

#include "client/occlusion/cull_bands.h"
#include "client/render/plain_shading.h"
#include "client/render/shadows.h"
#include "common/pool.h"

enum {
    SKY_VERTICES = 12,
};

typedef struct {
    LandDrawer drawer;
    Pipeline *pipeline;
    Shadows shadows;
    CullBands *bands; // NULL on a GPU

    // Of the last frame.
    bool culls_quads; // the land comes from the bands, and not from the list

    DrawSpan spans[LAYER_COUNT];
} Raster;

static Raster *raster_of(LandDrawer *drawer)
{
    return CONTAINER_OF(drawer, Raster, drawer);
}

static void plan_layer(Raster *raster, const Terrain *terrain, Layer layer, DrawRules rules)
{
    Pipeline *pipeline = raster->pipeline;
    raster->spans[layer] =
        draw_list_add(&pipeline->list, terrain_batches(terrain, layer), &pipeline->frustum, &rules);
}

static void plan_occlusion(Raster *raster, const Terrain *terrain, DrawRules rules)
{
    Pipeline *pipeline = raster->pipeline;
    const RenderOptions *options = &pipeline->options;
    if (options->debug_view != DEBUG_VIEW_HOLES)
        rules.range = pipeline->scene.fog_end;
    cull_bands_plan(raster->bands, terrain_batches(terrain, LAYER_LAND),
                    &(QuadCullerDesc){arena_read(&pipeline->arena), &pipeline->frustum, rules,
                                      (1 - pipeline->scene.fading_part) * pipeline->scene.fog_end,
                                      options->width, options->height});
    raster->spans[LAYER_LAND] = (DrawSpan){0};
}

static void plan(LandDrawer *drawer, const Frame *frame, const Terrain *terrain, RenderStats *stats)
{
    Raster *raster = raster_of(drawer);
    Pipeline *pipeline = raster->pipeline;
    const RenderOptions *options = &pipeline->options;
    DrawRules rules = {.faces = ALL_FACES,
                       .by_facing = options->culling,
                       .quads_per_record = 1,
                       .range = INFINITY,
                       .close = pipeline->scene.texture_range};
    if (frame->underwater && options->culling && options->debug_view != DEBUG_VIEW_HOLES)
        rules.range = WATER_SIGHT;
    // The quad culler knows nothing of MSAA's samples, nor of what is shaded at each pixel.
    raster->culls_quads = pipeline->arena.readable && options->culling && options->msaa == 0 &&
                          !(pipeline->variant & (VARIANT_RICH | VARIANT_UNDERWATER)) &&
                          pipeline->scene.pixel_angle > CULL_FINEST_PIXEL;
    if (raster->culls_quads)
        plan_occlusion(raster, terrain, rules);
    else
        plan_layer(raster, terrain, LAYER_LAND, rules);
    rules.by_facing = false; // water and glass are seen from both sides
    rules.close = lighting_reach(options->rich_shading);
    plan_layer(raster, terrain, LAYER_WATER, rules);
    plan_layer(raster, terrain, LAYER_GLASS, rules);
    for (int level = 0; level < LEVEL_COUNT; level++)
        stats->levels[level].triangles = 2 * (raster->spans[LAYER_LAND].records[level] +
                                              raster->spans[LAYER_WATER].records[level] +
                                              raster->spans[LAYER_GLASS].records[level]);
    if (pipeline->unhurried)
        shadows_forget(&raster->shadows);
    if (options->rich_shading)
        shadows_plan(&raster->shadows, &pipeline->frustum, terrain_batches(terrain, LAYER_LAND),
                     terrain_version(terrain), &pipeline->list, &pipeline->scene);
}

static void draw_shadows(LandDrawer *drawer, RenderStats *stats)
{
    Raster *raster = raster_of(drawer);
    Pipeline *pipeline = raster->pipeline;
    if (!pipeline->options.rich_shading) {
        if (raster->shadows.maps)
            shadows_free(&raster->shadows);
        return;
    }
    for (int i = 0; i < CASCADE_COUNT; i++) {
        const Cascade *cascade = &raster->shadows.cascades[i];
        if (!cascade->due || !pipeline_begin(pipeline, PASS_SHADOW))
            continue;
        shadows_begin(&raster->shadows, i);
        stats->draw_calls +=
            arena_draw(&pipeline->arena, &pipeline->list, cascade->span.first, cascade->span.count);
        for (int level = 0; level < LEVEL_COUNT; level++)
            stats->triangles += 2 * cascade->span.records[level];
    }
    glBindTextureUnit(UNIT_SHADOWS, raster->shadows.maps);
}

static Pass close_land_pass(const Pipeline *pipeline)
{
    return pipeline_is_daylit(pipeline) ? PASS_DAYLIT_LAND : PASS_CLOSE_LAND;
}

// Until glDisable(GL_SCISSOR_TEST).
static void draw_only_in(const Pipeline *pipeline, PixelBox box)
{
    glScissor(box.x, pipeline->options.height - box.end_y, box.end_x - box.x, box.end_y - box.y);
    glEnable(GL_SCISSOR_TEST);
}

static void show_canvas(Raster *raster)
{
    PixelBox painted = {0};
    const CullBand *band;
    for (int i = 0; (band = cull_bands_at(raster->bands, i)); i++)
        painted = pixel_box_union(painted, band->painted);
    if (pixel_box_is_empty(painted))
        return;
    const Canvas *canvas = cull_bands_canvas(raster->bands);
    int top = canvas->height - painted.end_y;
    size_t first = (size_t)top * canvas->stride;
    target_write_rows(&raster->pipeline->target, top, painted.end_y - painted.y, canvas->stride,
                      &canvas->colours[first], &canvas->depths[first]);
}

static void draw_band(Pipeline *pipeline, const CullBand *band, RenderStats *stats)
{
    const Pass passes[KEPT_KINDS] = {close_land_pass(pipeline), PASS_FAR_LAND};
    draw_only_in(pipeline, band->box);
    for (KeptKind kind = 0; kind < KEPT_KINDS; kind++) {
        const Quads *quads = &band->quads[kind];
        if (quads->count == 0 || !pipeline_begin(pipeline, passes[kind]))
            continue;
        arena_draw_loose(&pipeline->arena, quads->items, quads->count, &band->lists[kind]);
        stats->draw_calls++;
    }
    glFlush(); // or llvmpipe's threads would not start on it
    glDisable(GL_SCISSOR_TEST);
    stats->occlusion_seconds += band->seconds;
    stats->overdraw +=
        (double)band->pixels_painted / pipeline->options.width / pipeline->options.height;
    for (int level = 0; level < LEVEL_COUNT; level++) {
        stats->levels[level].triangles += 2 * band->records[level];
        stats->triangles += 2 * band->records[level];
    }
}

static void draw_culled_land(Raster *raster, RenderStats *stats)
{
    Pipeline *pipeline = raster->pipeline;
    PlainShading shading = {&pipeline->scene, &pipeline->lighting, &pipeline->textures.palette,
                            textures_tiles(&pipeline->textures, pipeline->options.mipmaps),
                            .no_air = pipeline->variant & VARIANT_HOLES};
    bool paints = pipeline->lighting.copy && !(pipeline->variant & VARIANT_LEVELS);
    cull_bands_run(raster->bands,
                   &(QuadPainter){paints ? plain_shading_look : NULL, &shading,
                                  .does_close = lighting_is_plain_daylight(&pipeline->lighting)});
    show_canvas(raster);
    const CullBand *band;
    for (int i = 0; (band = cull_bands_at(raster->bands, i)); i++)
        draw_band(pipeline, band, stats);
    arena_prepare(&pipeline->arena, &pipeline->list);
}

static void draw_sky(Raster *raster, RenderStats *stats)
{
    Pipeline *pipeline = raster->pipeline;
    // llvmpipe pays nearly as much for a pixel that fails the depth test as for one that passes.
    // The view of holes must not take the quad culler's word for it.
    if (raster->culls_quads && !(pipeline->variant & VARIANT_HOLES)) {
        PixelBox open = {0};
        const CullBand *band;
        for (int i = 0; (band = cull_bands_at(raster->bands, i)); i++)
            open = pixel_box_union(open, band->open);
        draw_only_in(pipeline, open);
    }
    for (Pass half = PASS_SKY; half <= PASS_BELOW_SKY; half++)
        if (pipeline_begin(pipeline, half))
            pipeline_draw_vertices(pipeline, SKY_VERTICES, stats);
    glDisable(GL_SCISSOR_TEST);
}

static void draw_land(LandDrawer *drawer, RenderStats *stats)
{
    Raster *raster = raster_of(drawer);
    const DrawSpan *land = &raster->spans[LAYER_LAND];
    if (raster->culls_quads)
        draw_culled_land(raster, stats);
    pipeline_draw_commands(raster->pipeline, close_land_pass(raster->pipeline), land->first,
                           land->close_count, stats);
    pipeline_draw_commands(raster->pipeline, PASS_FAR_LAND, land->first + land->close_count,
                           land->count - land->close_count, stats);
}

// Seen from the open, little water is in the dark, and lighting each pixel of a sea would
// cost plain shading too much.
static bool lights_close_water(const Pipeline *pipeline)
{
    return pipeline->lighting.block.eye_levels[3] < LIGHT_SHADE || !pipeline_is_daylit(pipeline);
}

// The sky comes after all that is solid, so that the depth test spares as many pixels as it can.
static void draw_see_through(LandDrawer *drawer, RenderStats *stats)
{
    Raster *raster = raster_of(drawer);
    const DrawSpan *water = &raster->spans[LAYER_WATER], *glass = &raster->spans[LAYER_GLASS];
    uint32_t close = lights_close_water(raster->pipeline) ? water->close_count : 0;
    draw_sky(raster, stats);
    pipeline_draw_commands(raster->pipeline, PASS_FAR_WATER, water->first + close,
                           water->count - close, stats);
    pipeline_draw_commands(raster->pipeline, PASS_CLOSE_WATER, water->first, close, stats);
    pipeline_draw_commands(raster->pipeline, PASS_GLASS, glass->first, glass->count, stats);
}

static void destroy(LandDrawer *drawer)
{
    Raster *raster = raster_of(drawer);
    cull_bands_destroy(raster->bands);
    shadows_free(&raster->shadows);
    free(raster);
}

LandDrawer *raster_create(Pipeline *pipeline, Error *error)
{
    Raster *raster = NEW(Raster);
    raster->drawer = (LandDrawer){.plan = plan,
                                  .draw_offscreen = draw_shadows,
                                  .draw_opaque = draw_land,
                                  .draw_see_through = draw_see_through,
                                  .destroy = destroy};
    raster->pipeline = pipeline;
    bool software = pipeline->driver.is_software;
    int bands = MIN(pool_default_threads(), MAX_CULL_BANDS);
    if ((!software || (raster->bands = cull_bands_create(bands, error))) &&
        pipeline_prepare(pipeline, PASS_SHADOW, software ? PASS_FIGURES : PASS_COUNT, error))
        return &raster->drawer;
    destroy(&raster->drawer);
    return NULL;
}
