#include "client/render/pipeline.h"

#include "common/log.h"

static unsigned variant_of(const RenderOptions *options)
{
    return (options->rich_shading ? VARIANT_RICH : 0) |
           (options->alpha_to_coverage ? VARIANT_COVERAGE : 0) |
           (options->debug_view == DEBUG_VIEW_HOLES ? VARIANT_HOLES : 0) |
           (options->debug_view == DEBUG_VIEW_LEVELS ? VARIANT_LEVELS : 0) |
           (options->debug_view == DEBUG_VIEW_STEPS ? VARIANT_STEPS : 0) |
           (options->renderer == RENDERER_TRACE ? VARIANT_TRACED : 0) |
           (options->count_rays && options->renderer == RENDERER_TRACE ? VARIANT_TALLY : 0);
}

// llvmpipe does most of its compiling when it first draws, so there one variant is enough.
bool pipeline_prepare(Pipeline *pipeline, Pass first, Pass end, Error *error)
{
    static const unsigned moods[] = {0, VARIANT_NIGHT, VARIANT_UNDERWATER};
    for (Pass pass = first; pass < end; pass++)
        for (size_t i = 0; i < (pipeline->driver.is_software ? 1 : COUNT_OF(moods)); i++)
            if (!passes_prepare(&pipeline->passes, pass, pipeline->variant | moods[i], error))
                return false;
    return true;
}

bool pipeline_open(Pipeline *pipeline, const RenderOptions *options, Error *error)
{
    driver_open(&pipeline->driver);
    arena_open(&pipeline->arena, &pipeline->driver);
    textures_open(&pipeline->textures);
    figures_open(&pipeline->figures);
    glows_open(&pipeline->glows);
    glCreateVertexArrays(1, &pipeline->empty_array);
    glCreateQueries(GL_SAMPLES_PASSED, 1, &pipeline->overdraw_query);
    pipeline_configure(pipeline, options);
    return lighting_open(&pipeline->lighting, &pipeline->driver, error);
}

void pipeline_close(Pipeline *pipeline)
{
    if (pipeline->land)
        pipeline->land->destroy(pipeline->land);
    draw_list_free(&pipeline->list);
    glDeleteQueries(1, &pipeline->overdraw_query);
    glDeleteVertexArrays(1, &pipeline->empty_array);
    stream_buffer_free(&pipeline->scene_buffer);
    passes_free(&pipeline->passes);
    figures_close(&pipeline->figures);
    glows_close(&pipeline->glows);
    overlays_free(&pipeline->overlays);
    lighting_close(&pipeline->lighting);
    occupancy_close(&pipeline->occupancy);
    textures_close(&pipeline->textures);
    arena_close(&pipeline->arena);
    target_free(&pipeline->target);
    driver_close();
}

// After a target that the driver could not make. False if there is nothing left to give up.
static bool lower_limits(Driver *driver, const RenderOptions *failed)
{
    int size = MAX(failed->width, failed->height);
    log_warning("the graphics driver has no room for a picture of %dx%d with msaa = %d",
                failed->width, failed->height, failed->msaa);
    if (failed->msaa > 0)
        driver->max_samples = 0;
    else
        driver->max_size = MAX(size / 2, 1);
    return failed->msaa > 0 || size > 1;
}

void pipeline_configure(Pipeline *pipeline, const RenderOptions *wanted)
{
    Driver *driver = &pipeline->driver;
    RenderOptions options = *wanted;
    // In software every texel read is paid for, and anisotropy alone would halve the frame rate.
    bool frugal = driver->is_software && !options.rich_shading;
    options.width = CLAMP(options.width, 1, driver->max_size);
    options.height = CLAMP(options.height, 1, driver->max_size);
    bool multisampled = options.msaa > 1 && options.renderer == RENDERER_RASTER;
    options.msaa = multisampled ? MIN(options.msaa, driver->max_samples) : 0;
    options.anisotropy = CLAMP(options.anisotropy, 1, frugal ? 1 : driver->max_anisotropy);
    options.alpha_to_coverage &= options.msaa > 0;
    options.merge_batches = MAX(options.merge_batches, 1);

    if (!target_shape(&pipeline->target, options.width, options.height, options.msaa) &&
        lower_limits(driver, &options)) {
        pipeline_configure(pipeline, wanted);
        return;
    }
    occupancy_shape(&pipeline->occupancy, &pipeline->driver, scene_occlusion_limit(&options));
    pipeline->options = options;
    pipeline->variant = variant_of(&options);
}
