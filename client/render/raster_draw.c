// Runs the passes of a frame that has been planned.
#include "client/render/raster.h"

#include "client/near/scenery.h"

enum {
    SKY_VERTICES = 12,
    OUTLINE_VERTICES = 36,
};

static bool begin(Raster *raster, Pass pass)
{
    return passes_begin(&raster->passes, pass, raster->variant);
}

static void draw_commands(Raster *raster, Pass pass, uint32_t first, uint32_t count,
                          RenderStats *stats)
{
    if (count > 0 && begin(raster, pass))
        stats->draw_calls += arena_draw(&raster->arena, &raster->list, first, count);
}

static void draw_shadows(Raster *raster, RenderStats *stats)
{
    for (int i = 0; i < CASCADE_COUNT; i++) {
        const Cascade *cascade = &raster->shadows.cascades[i];
        if (!cascade->due || !begin(raster, PASS_SHADOW))
            continue;
        shadows_begin(&raster->shadows, i);
        stats->draw_calls +=
            arena_draw(&raster->arena, &raster->list, cascade->span.first, cascade->span.count);
        for (int level = 0; level < LEVEL_COUNT; level++)
            stats->triangles += 2 * cascade->span.records[level];
    }
    glBindTextureUnit(UNIT_SHADOWS, raster->shadows.maps);
}

static void count_call(RenderStats *stats, size_t triangles)
{
    stats->draw_calls++;
    stats->triangles += triangles;
}

static void draw_vertices(const Raster *raster, int count, RenderStats *stats)
{
    glBindVertexArray(raster->empty_array);
    glDrawArrays(GL_TRIANGLES, 0, count);
    count_call(stats, (size_t)count / 3);
}

static void draw_culled_land(Raster *raster, RenderStats *stats)
{
    static const Pass passes[KEPT_KINDS] = {PASS_CLOSE_LAND, PASS_CLEAR_LAND, PASS_FAR_LAND};
    for (const Portion *portion; (portion = cull_thread_next(raster->cull_thread));) {
        for (KeptKind kind = 0; kind < KEPT_KINDS; kind++) {
            const Quads *quads = &portion->quads[kind];
            if (quads->count == 0 || !begin(raster, passes[kind]))
                continue;
            arena_draw_loose(&raster->arena, quads->items, quads->count, &portion->lists[kind]);
            count_call(stats, 2 * quads->count);
        }
        glFlush(); // or llvmpipe's threads would not start on it
        stats->occlusion_seconds += portion->seconds;
        for (int level = 0; level < LEVEL_COUNT; level++)
            stats->levels[level].triangles += 2 * portion->records[level];
    }
    arena_prepare(&raster->arena, &raster->list);
}

static void draw_sky(Raster *raster, RenderStats *stats)
{
    // llvmpipe pays nearly as much for a pixel that fails the depth test as for one that passes.
    // The view of holes must not take the quad culler's word for it.
    if (raster->culls_quads && !(raster->variant & VARIANT_HOLES)) {
        PixelBox open = cull_thread_open_box(raster->cull_thread);
        glScissor(open.x, raster->options.height - open.end_y, open.end_x - open.x,
                  open.end_y - open.y);
        glEnable(GL_SCISSOR_TEST);
    }
    for (Pass half = PASS_SKY; half <= PASS_BELOW_SKY; half++)
        if (begin(raster, half))
            draw_vertices(raster, SKY_VERTICES, stats);
    glDisable(GL_SCISSOR_TEST);
}

// Nearest first, and the sky last, so that the depth test spares as many pixels as it can.
static void draw_solids(Raster *raster, RenderStats *stats)
{
    DrawSpan *land = &raster->spans[LAYER_LAND];
    DrawSpan *scenery = &raster->spans[LAYER_SCENERY];
    if (raster->culls_quads)
        draw_culled_land(raster, stats);
    draw_commands(raster, PASS_CLOSE_LAND, land->first, land->close_count, stats);
    draw_commands(raster, PASS_FAR_LAND, land->first + land->close_count,
                  land->count - land->close_count, stats);
    if (raster->figures.body_count > 0 && begin(raster, PASS_FIGURES))
        count_call(stats, figures_draw_bodies(&raster->figures));
    draw_commands(raster, PASS_SCENERY, scenery->first, scenery->count, stats);
    draw_sky(raster, stats);
}

static void draw_blended(Raster *raster, const Frame *frame, RenderStats *stats)
{
    DrawSpan *water = &raster->spans[LAYER_WATER];
    draw_commands(raster, PASS_WATER, water->first, water->count, stats);
    if (frame->target && begin(raster, PASS_OUTLINE)) {
        Point eye = frame->camera.eye;
        glUniform3f(0, (float)(frame->target->x - eye.x), (float)(frame->target->y - eye.y),
                    (float)(frame->target->z - eye.z));
        draw_vertices(raster, OUTLINE_VERTICES, stats);
    }
    if (raster->figures.marker_count > 0 && begin(raster, PASS_MARKERS))
        count_call(stats, figures_draw_markers(&raster->figures, raster->options.width,
                                               raster->options.height));
}

static void upload(Raster *raster)
{
    stream_buffer_fill(&raster->scene_buffer, &raster->driver, &raster->scene, sizeof(Scene));
    glBindBufferBase(GL_UNIFORM_BUFFER, BLOCK_SCENE, raster->scene_buffer.name);
    glBindTextureUnit(UNIT_OCCUPANCY, raster->occupancy.texture);
    textures_bind(&raster->textures);
    arena_prepare(&raster->arena, &raster->list);
    figures_upload(&raster->figures, &raster->driver);
}

static double read_overdraw(const Raster *raster)
{
    const RenderOptions *options = &raster->options;
    GLuint64 passed = 0;
    GLint samples = 0;
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectui64v(raster->overdraw_query, GL_QUERY_RESULT, &passed);
    glGetIntegerv(GL_SAMPLES, &samples);
    return (double)passed / ((double)options->width * options->height * MAX(samples, 1));
}

void raster_draw(Raster *raster, const Frame *frame, RenderStats *stats)
{
    stats->draw_calls = 0;
    stats->occlusion_seconds = 0;
    stats->triangles = stats->scenery_drawn * PLANT_QUADS * 2;
    for (int level = 0; level < LEVEL_COUNT; level++)
        stats->triangles += stats->levels[level].triangles;

    glDisable(GL_SCISSOR_TEST);
    upload(raster);
    if (raster->options.rich_shading)
        draw_shadows(raster, stats);
    target_begin(&raster->target);
    if (raster->options.count_overdraw)
        glBeginQuery(GL_SAMPLES_PASSED, raster->overdraw_query);
    draw_solids(raster, stats);
    draw_blended(raster, frame, stats);
    stats->overdraw = raster->options.count_overdraw ? read_overdraw(raster) : 0;
    passes_end();
}
