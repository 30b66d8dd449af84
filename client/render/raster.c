#include "client/render/raster.h"

#include "client/render/culled_land.h"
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
    raster->culls_quads = culled_land_suits(pipeline);
    raster->spans[LAYER_LAND] = (DrawSpan){0};
    if (raster->culls_quads)
        culled_land_plan(pipeline, raster->bands, terrain_batches(terrain, LAYER_LAND), rules);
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

static void draw_sky(Raster *raster, RenderStats *stats)
{
    Pipeline *pipeline = raster->pipeline;
    // llvmpipe pays nearly as much for a pixel that fails the depth test as for one that passes.
    // The view of holes must not take the quad culler's word for it.
    if (raster->culls_quads && !(pipeline->variant & VARIANT_HOLES))
        culled_land_scissor_open(pipeline, raster->bands);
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
        culled_land_draw(raster->pipeline, raster->bands, stats);
    pipeline_draw_commands(raster->pipeline, pipeline_close_land_pass(raster->pipeline),
                           land->first, land->close_count, stats);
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
