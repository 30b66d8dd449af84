// Chooses what a frame draws, and runs its passes.
#include "client/render/pipeline.h"

#include "client/near/scenery.h"

#define FINEST_ANISOTROPIC_PIXEL (1.0F / 2048) // radians, in software

enum {
    FRAME_VARIANTS = VARIANT_UNDERWATER | VARIANT_NIGHT, // the others follow the options
    OUTLINE_VERTICES = 36,
};

static void plan_entities(Pipeline *pipeline, const Frame *frame, const Terrain *terrain)
{
    pipeline->scenery = (DrawSpan){0};
    if (pipeline->options.scenery)
        pipeline->scenery = draw_list_add(&pipeline->list, terrain_batches(terrain, LAYER_SCENERY),
                                          &pipeline->frustum,
                                          &(DrawRules){.faces = ALL_FACES,
                                                       .quads_per_record = PLANT_QUADS,
                                                       .range = pipeline->scene.scenery_range});
    figures_pose(&pipeline->figures, frame, &pipeline->frustum);
}

static void filter_textures(Pipeline *pipeline)
{
    const RenderOptions *options = &pipeline->options;
    bool software = pipeline->driver.is_software;
    // llvmpipe's anisotropic filter reads every texel under a pixel. A lens sees far ground so
    // nearly edge-on that those are millions, and one picture would take many minutes.
    bool edge_on = software && pipeline->scene.pixel_angle < FINEST_ANISOTROPIC_PIXEL;
    TextureFilter filter = {options->mipmaps, !software || options->rich_shading,
                            edge_on ? 1 : options->anisotropy};
    const TextureFilter *old = &pipeline->filter;
    if (filter.mipmaps != old->mipmaps || filter.smooth != old->smooth ||
        filter.anisotropy != old->anisotropy)
        textures_filter(&pipeline->textures, filter.mipmaps, filter.anisotropy, filter.smooth);
    pipeline->filter = filter;
}

void pipeline_plan(Pipeline *pipeline, const Frame *frame, const View *view, const Terrain *terrain,
                   RenderStats *stats)
{
    const RenderOptions *options = &pipeline->options;
    const Camera *camera = &frame->camera;
    double start = clock_thread_cpu();
    pipeline->frustum = frustum_make(camera->eye, camera->yaw, camera->pitch, camera->fov,
                                     (double)options->width / options->height);
    if (!options->culling)
        pipeline->frustum.planes = (Planes){0};
    pipeline->scene = scene_make(frame, &pipeline->frustum, view, options);
    filter_textures(pipeline);
    pipeline->variant = (pipeline->variant & ~FRAME_VARIANTS) |
                        (frame->underwater ? VARIANT_UNDERWATER : 0) |
                        (pipeline->scene.night > 0 ? VARIANT_NIGHT : 0);
    draw_list_clear(&pipeline->list);
    pipeline->land->plan(pipeline->land, frame, terrain, stats);
    double middle = clock_thread_cpu();
    plan_entities(pipeline, frame, terrain);
    glows_plan(&pipeline->glows, frame, &pipeline->frustum, &pipeline->scene, view,
               pipeline->unhurried);
    stats->terrain_seconds = middle - start;
    stats->entity_seconds = clock_thread_cpu() - middle;

    stats->scenery_drawn = pipeline->scenery.records[0];
    stats->figures_drawn = pipeline->figures.body_count + pipeline->figures.marker_count;
}

bool pipeline_is_daylit(const Pipeline *pipeline)
{
    return !(pipeline->variant & ~VARIANT_NIGHT) && lighting_is_plain_daylight(&pipeline->lighting);
}

Pass pipeline_close_land_pass(const Pipeline *pipeline)
{
    return pipeline_is_daylit(pipeline) ? PASS_DAYLIT_LAND : PASS_CLOSE_LAND;
}

bool pipeline_begin(Pipeline *pipeline, Pass pass)
{
    return passes_begin(&pipeline->passes, pass, pipeline->variant);
}

void pipeline_draw_commands(Pipeline *pipeline, Pass pass, uint32_t first, uint32_t count,
                            RenderStats *stats)
{
    if (count > 0 && pipeline_begin(pipeline, pass))
        stats->draw_calls += arena_draw(&pipeline->arena, &pipeline->list, first, count);
}

void pipeline_draw_vertices(const Pipeline *pipeline, int count, RenderStats *stats)
{
    glBindVertexArray(pipeline->empty_array);
    glDrawArrays(GL_TRIANGLES, 0, count);
    count_call(stats, (size_t)count / 3);
}

static void draw_props(Pipeline *pipeline, RenderStats *stats)
{
    if (pipeline->figures.body_count > 0 && pipeline_begin(pipeline, PASS_FIGURES))
        count_call(stats, figures_draw_bodies(&pipeline->figures));
    pipeline_draw_commands(pipeline,
                           pipeline_is_daylit(pipeline) ? PASS_DAYLIT_SCENERY : PASS_SCENERY,
                           pipeline->scenery.first, pipeline->scenery.count, stats);
}

void pipeline_draw_unlit_props(Pipeline *pipeline)
{
    unsigned variant = pipeline->variant;
    pipeline->variant = VARIANT_UNLIT | VARIANT_HOLES;
    draw_props(pipeline, &(RenderStats){0});
    pipeline->variant = variant;
}

void pipeline_draw_glows(Pipeline *pipeline, const Target *target, RenderStats *stats)
{
    if (pipeline->glows.list.count > 0 &&
        pipeline_begin(pipeline, target->samples ? PASS_MULTISAMPLED_GLOWS : PASS_GLOWS))
        count_call(stats, glows_draw(&pipeline->glows, &pipeline->driver, target));
}

static void draw_overlays(Pipeline *pipeline, const Frame *frame, RenderStats *stats)
{
    const Target *target = &pipeline->target;
    if (frame->overlay_count == 0 ||
        !pipeline_begin(pipeline, target->samples ? PASS_MULTISAMPLED_OVERLAYS : PASS_OVERLAYS))
        return;
    for (size_t i = 0; i < frame->overlay_count; i++) {
        overlays_bind(&pipeline->overlays, &frame->overlays[i], frame->camera.eye, target);
        pipeline_draw_vertices(pipeline, OVERLAY_VERTICES, stats);
    }
    overlays_unbind();
}

static void draw_blended(Pipeline *pipeline, const Frame *frame, RenderStats *stats)
{
    pipeline->land->draw_see_through(pipeline->land, stats);
    pipeline_draw_glows(pipeline, &pipeline->target, stats);
    if (frame->target && pipeline_begin(pipeline, PASS_OUTLINE)) {
        Point eye = frame->camera.eye;
        glUniform3f(0, (float)(frame->target->x - eye.x), (float)(frame->target->y - eye.y),
                    (float)(frame->target->z - eye.z));
        pipeline_draw_vertices(pipeline, OUTLINE_VERTICES, stats);
    }
    draw_overlays(pipeline, frame, stats);
    if (pipeline->figures.marker_count > 0 && pipeline_begin(pipeline, PASS_MARKERS))
        count_call(stats, figures_draw_markers(&pipeline->figures, pipeline->options.width,
                                               pipeline->options.height));
}

void pipeline_upload(Pipeline *pipeline)
{
    stream_buffer_fill(&pipeline->scene_buffer, &pipeline->driver, &pipeline->scene, sizeof(Scene));
    glBindBufferBase(GL_UNIFORM_BUFFER, BLOCK_SCENE, pipeline->scene_buffer.name);
    glBindTextureUnit(UNIT_OCCUPANCY, pipeline->occupancy.texture);
    lighting_bind(&pipeline->lighting);
    textures_bind(&pipeline->textures);
    arena_prepare(&pipeline->arena, &pipeline->list);
    figures_upload(&pipeline->figures, &pipeline->driver);
}

static double read_overdraw(const Pipeline *pipeline)
{
    const RenderOptions *options = &pipeline->options;
    GLuint64 passed = 0;
    GLint samples = 0;
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectui64v(pipeline->overdraw_query, GL_QUERY_RESULT, &passed);
    glGetIntegerv(GL_SAMPLES, &samples);
    return (double)passed / ((double)options->width * options->height * MAX(samples, 1));
}

void pipeline_draw(Pipeline *pipeline, const Frame *frame, RenderStats *stats)
{
    stats->draw_calls = 0;
    stats->occlusion_seconds = 0;
    stats->overdraw = 0;
    stats->triangles = stats->scenery_drawn * PLANT_QUADS * 2;
    for (int level = 0; level < LEVEL_COUNT; level++)
        stats->triangles += stats->levels[level].triangles;

    glDisable(GL_SCISSOR_TEST);
    pipeline_upload(pipeline);
    pipeline->land->draw_offscreen(pipeline->land, stats);
    target_begin(&pipeline->target);
    if (pipeline->options.count_overdraw)
        glBeginQuery(GL_SAMPLES_PASSED, pipeline->overdraw_query);
    pipeline->land->draw_opaque(pipeline->land, stats);
    draw_props(pipeline, stats);
    draw_blended(pipeline, frame, stats);
    stats->overdraw =
        pipeline->options.count_overdraw ? stats->overdraw + read_overdraw(pipeline) : 0;
    passes_end();
}
