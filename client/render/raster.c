#include "client/render/raster.h"

#include "common/log.h"

static unsigned variant_of(const RenderOptions *options)
{
    return (options->rich_shading ? VARIANT_RICH : 0) |
           (options->alpha_to_coverage ? VARIANT_COVERAGE : 0) |
           (options->debug_view == DEBUG_VIEW_HOLES ? VARIANT_HOLES : 0) |
           (options->debug_view == DEBUG_VIEW_LEVELS ? VARIANT_LEVELS : 0);
}

// A driver that cannot draw the world is refused now, and a first dusk or dive makes no pause.
// llvmpipe does most of its compiling when it first draws, so there it is only the land.
static bool prepare_passes(Raster *raster, Error *error)
{
    static const unsigned moods[] = {0, VARIANT_NIGHT, VARIANT_UNDERWATER};
    bool software = raster->driver.is_software;
    for (Pass pass = PASS_CLOSE_LAND; pass < (software ? PASS_FIGURES : PASS_COUNT); pass++)
        for (size_t i = 0; i < (software ? 1 : COUNT_OF(moods)); i++)
            if (!passes_prepare(&raster->passes, pass, raster->variant | moods[i], error))
                return false;
    return true;
}

bool raster_open(Raster *raster, const RenderOptions *options, Error *error)
{
    driver_open(&raster->driver);
    arena_open(&raster->arena, &raster->driver);
    textures_open(&raster->textures);
    figures_open(&raster->figures);
    glCreateVertexArrays(1, &raster->empty_array);
    glCreateQueries(GL_SAMPLES_PASSED, 1, &raster->overdraw_query);
    raster_configure(raster, options);
    if (raster->driver.is_software && !(raster->cull_thread = cull_thread_create(error)))
        return false;
    return prepare_passes(raster, error);
}

void raster_close(Raster *raster)
{
    draw_list_free(&raster->list);
    cull_thread_destroy(raster->cull_thread);
    glDeleteQueries(1, &raster->overdraw_query);
    glDeleteVertexArrays(1, &raster->empty_array);
    stream_buffer_free(&raster->scene_buffer);
    passes_free(&raster->passes);
    figures_close(&raster->figures);
    shadows_free(&raster->shadows);
    occupancy_close(&raster->occupancy);
    textures_close(&raster->textures);
    arena_close(&raster->arena);
    target_free(&raster->target);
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

void raster_configure(Raster *raster, const RenderOptions *wanted)
{
    Driver *driver = &raster->driver;
    RenderOptions options = *wanted;
    // In software every texel read is paid for, and anisotropy alone would halve the frame rate.
    bool frugal = driver->is_software && !options.rich_shading;
    options.width = CLAMP(options.width, 1, driver->max_size);
    options.height = CLAMP(options.height, 1, driver->max_size);
    options.msaa = options.msaa > 1 ? MIN(options.msaa, driver->max_samples) : 0;
    options.anisotropy = CLAMP(options.anisotropy, 1, frugal ? 1 : driver->max_anisotropy);
    options.alpha_to_coverage &= options.msaa > 0;
    options.merge_batches = MAX(options.merge_batches, 1);

    if (!target_shape(&raster->target, options.width, options.height, options.msaa) &&
        lower_limits(driver, &options)) {
        raster_configure(raster, wanted);
        return;
    }
    occupancy_shape(&raster->occupancy, &raster->driver, scene_occlusion_limit(&options));
    if (options.mipmaps != raster->options.mipmaps ||
        options.anisotropy != raster->options.anisotropy ||
        options.rich_shading != raster->options.rich_shading)
        textures_filter(&raster->textures, options.mipmaps, options.anisotropy, !frugal);
    if (!options.rich_shading && raster->shadows.maps)
        shadows_free(&raster->shadows);
    raster->options = options;
    raster->variant = variant_of(&options);
}
