// Chooses what a frame draws.
#include "client/render/raster.h"

#include "client/near/scenery.h"

enum {
    FRAME_VARIANTS = VARIANT_UNDERWATER | VARIANT_NIGHT, // the others follow the options
};

static void plan_layer(Raster *raster, const Terrain *terrain, Layer layer, DrawRules rules)
{
    raster->spans[layer] =
        draw_list_add(&raster->list, terrain_batches(terrain, layer), &raster->frustum, &rules);
}

static void plan_occlusion(Raster *raster, const Terrain *terrain, DrawRules rules)
{
    const RenderOptions *options = &raster->options;
    if (options->debug_view != DEBUG_VIEW_HOLES)
        rules.range = raster->scene.fog_end;
    cull_thread_begin(raster->cull_thread, terrain_batches(terrain, LAYER_LAND),
                      &(QuadCullerDesc){arena_read(&raster->arena), &raster->frustum, rules,
                                        (1 - FADING_PART) * raster->scene.fog_end, options->width,
                                        options->height});
    raster->spans[LAYER_LAND] = (DrawSpan){0};
}

static void plan_terrain(Raster *raster, const Frame *frame, const Terrain *terrain)
{
    const RenderOptions *options = &raster->options;
    DrawRules rules = {.faces = ALL_FACES,
                       .by_facing = options->culling,
                       .quads_per_record = 1,
                       .range = INFINITY,
                       .close = raster->scene.texture_range};
    if (frame->underwater && options->culling && options->debug_view != DEBUG_VIEW_HOLES)
        rules.range = WATER_SIGHT;
    // The quad culler knows nothing of MSAA's samples, nor of what is shaded at each pixel.
    raster->culls_quads = raster->arena.readable && options->culling && options->msaa == 0 &&
                          !(raster->variant & (VARIANT_RICH | VARIANT_UNDERWATER)) &&
                          raster->scene.pixel_angle > CULL_FINEST_PIXEL;
    draw_list_clear(&raster->list);
    if (raster->culls_quads)
        plan_occlusion(raster, terrain, rules);
    else
        plan_layer(raster, terrain, LAYER_LAND, rules);
    rules.by_facing = false; // water is seen from both sides
    plan_layer(raster, terrain, LAYER_WATER, rules);
    if (options->rich_shading)
        shadows_plan(&raster->shadows, &raster->frustum, terrain_batches(terrain, LAYER_LAND),
                     terrain_version(terrain), &raster->list, &raster->scene);
}

static void plan_entities(Raster *raster, const Frame *frame, const Terrain *terrain)
{
    raster->spans[LAYER_SCENERY] = (DrawSpan){0};
    if (raster->options.scenery)
        plan_layer(raster, terrain, LAYER_SCENERY,
                   (DrawRules){.faces = ALL_FACES,
                               .quads_per_record = PLANT_QUADS,
                               .range = raster->scene.scenery_range});
    figures_pose(&raster->figures, frame, &raster->frustum);
}

void raster_plan(Raster *raster, const Frame *frame, const View *view, const Terrain *terrain,
                 RenderStats *stats)
{
    const RenderOptions *options = &raster->options;
    const Camera *camera = &frame->camera;
    double start = clock_thread_cpu();
    raster->frustum = frustum_make(camera->eye, camera->yaw, camera->pitch, camera->fov,
                                   (double)options->width / options->height);
    if (!options->culling)
        raster->frustum.planes = (Planes){0};
    raster->scene = scene_make(frame, &raster->frustum, view, options);
    raster->variant = (raster->variant & ~FRAME_VARIANTS) |
                      (frame->underwater ? VARIANT_UNDERWATER : 0) |
                      (raster->scene.night > 0 ? VARIANT_NIGHT : 0);
    plan_terrain(raster, frame, terrain);
    double middle = clock_thread_cpu();
    plan_entities(raster, frame, terrain);
    stats->terrain_seconds = middle - start;
    stats->entity_seconds = clock_thread_cpu() - middle;

    stats->scenery_drawn = raster->spans[LAYER_SCENERY].records[0];
    stats->figures_drawn = raster->figures.body_count + raster->figures.marker_count;
    for (int level = 0; level < LEVEL_COUNT; level++)
        stats->levels[level].triangles = 2 * (raster->spans[LAYER_LAND].records[level] +
                                              raster->spans[LAYER_WATER].records[level]);
}
