#include "client/render/culled_land.h"

#include "client/render/plain_shading.h"

// The quad culler knows nothing of MSAA's samples, nor of rich shading or a diver's.
bool culled_land_suits(const Pipeline *pipeline)
{
    return pipeline->arena.readable && pipeline->options.culling && pipeline->options.msaa == 0 &&
           !(pipeline->variant & (VARIANT_RICH | VARIANT_UNDERWATER)) &&
           pipeline->scene.pixel_angle > CULL_FINEST_PIXEL;
}

void culled_land_plan(Pipeline *pipeline, CullBands *bands, const Batches *land, DrawRules rules)
{
    const Scene *scene = &pipeline->scene;
    if (!(pipeline->variant & VARIANT_HOLES))
        rules.range = scene->fog_end;
    cull_bands_plan(bands, land,
                    &(QuadCullerDesc){.quads = arena_read(&pipeline->arena),
                                      .frustum = &pipeline->frustum,
                                      .rules = rules,
                                      .clear = (1 - scene->fading_part) * scene->fog_end,
                                      .width = pipeline->options.width,
                                      .height = pipeline->options.height});
}

static void scissor(const Pipeline *pipeline, PixelBox box)
{
    glScissor(box.x, pipeline->options.height - box.end_y, box.end_x - box.x, box.end_y - box.y);
    glEnable(GL_SCISSOR_TEST);
}

static void show_canvas(const Target *target, const CullBands *bands)
{
    PixelBox painted = {0};
    const CullBand *band;
    for (int i = 0; (band = cull_bands_at(bands, i)); i++)
        painted = pixel_box_union(painted, band->painted);
    if (pixel_box_is_empty(painted))
        return;
    const Canvas *canvas = cull_bands_canvas(bands);
    int top = canvas->height - painted.end_y;
    size_t first = (size_t)top * canvas->stride;
    target_write_rows(target, top, painted.end_y - painted.y, canvas->stride,
                      &canvas->colours[first], &canvas->depths[first]);
}

static void draw_band(Pipeline *pipeline, const CullBand *band, RenderStats *stats)
{
    const Pass passes[KEPT_KINDS] = {pipeline_close_land_pass(pipeline), PASS_FAR_LAND};
    scissor(pipeline, band->box);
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

void culled_land_draw(Pipeline *pipeline, CullBands *bands, RenderStats *stats)
{
    PlainShading shading = {&pipeline->scene, &pipeline->lighting, &pipeline->textures.palette,
                            textures_tiles(&pipeline->textures, pipeline->options.mipmaps),
                            .no_air = pipeline->variant & VARIANT_HOLES};
    // The view of levels has tints that only the shaders know.
    bool paints = pipeline->lighting.copy && !(pipeline->variant & VARIANT_LEVELS);
    cull_bands_run(bands,
                   &(QuadPainter){paints ? plain_shading_look : NULL, &shading,
                                  .does_close = lighting_is_plain_daylight(&pipeline->lighting)});
    show_canvas(&pipeline->target, bands);
    const CullBand *band;
    for (int i = 0; (band = cull_bands_at(bands, i)); i++)
        draw_band(pipeline, band, stats);
    arena_prepare(&pipeline->arena, &pipeline->list);
}

void culled_land_scissor_open(const Pipeline *pipeline, const CullBands *bands)
{
    PixelBox open = {0};
    const CullBand *band;
    for (int i = 0; (band = cull_bands_at(bands, i)); i++)
        open = pixel_box_union(open, band->open);
    scissor(pipeline, open);
}
