// Chooses what a frame draws.
#include "client/render/canvas.h"

#include "client/near/scenery.h"

enum {
    FRAME_VARIANTS = VARIANT_UNDERWATER | VARIANT_NIGHT, // the others follow the options
};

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
                 &(SieveDesc){arena_read(&canvas->arena), &canvas->frustum, rules,
                              (1 - FADING_PART) * canvas->scene.fog_end, options->width,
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
                    !(canvas->variant & (VARIANT_RICH | VARIANT_UNDERWATER)) &&
                    canvas->scene.pixel_angle > SIEVE_FINEST_PIXEL;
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
    canvas->variant = (canvas->variant & ~FRAME_VARIANTS) |
                      (frame->underwater ? VARIANT_UNDERWATER : 0) |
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
