// Runs the passes of a frame that has been planned.
#include "client/render/canvas.h"

#include "client/near/scenery.h"

enum {
    SKY_VERTICES = 12,
    OUTLINE_VERTICES = 36,
};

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
    static const Pass passes[SIFTED_KINDS] = {PASS_CLOSE_LAND, PASS_CLEAR_LAND, PASS_FAR_LAND};
    for (const Slice *slice; (slice = slicer_next(canvas->slicer));) {
        for (SiftedKind kind = 0; kind < SIFTED_KINDS; kind++) {
            const Quads *quads = &slice->quads[kind];
            if (quads->count == 0 || !begin(canvas, passes[kind]))
                continue;
            arena_draw_loose(&canvas->arena, quads->items, quads->count, &slice->lists[kind]);
            count_call(stats, 2 * quads->count);
        }
        glFlush(); // or llvmpipe's threads would not start on it
        stats->sift_seconds += slice->seconds;
        for (int level = 0; level < LEVEL_COUNT; level++)
            stats->levels[level].triangles += 2 * slice->records[level];
    }
    arena_prepare(&canvas->arena, &canvas->list);
}

static void draw_sky(Canvas *canvas, RenderStats *stats)
{
    // llvmpipe pays nearly as much for a pixel that fails the depth test as for one that passes.
    // The view of holes must not take the sieve's word for it.
    if (canvas->sifts && !(canvas->variant & VARIANT_HOLES)) {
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
    stats->sift_seconds = 0;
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
