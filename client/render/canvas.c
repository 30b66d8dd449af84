#include "client/render/canvas.h"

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
static bool prepare_passes(Canvas *canvas, Error *error)
{
    static const unsigned moods[] = {0, VARIANT_NIGHT, VARIANT_UNDERWATER};
    bool software = canvas->driver.is_software;
    for (Pass pass = PASS_CLOSE_LAND; pass < (software ? PASS_FIGURES : PASS_COUNT); pass++)
        for (size_t i = 0; i < (software ? 1 : COUNT_OF(moods)); i++)
            if (!passes_prepare(&canvas->passes, pass, canvas->variant | moods[i], error))
                return false;
    return true;
}

bool canvas_open(Canvas *canvas, const RenderOptions *options, Error *error)
{
    driver_open(&canvas->driver);
    arena_open(&canvas->arena, &canvas->driver);
    textures_open(&canvas->textures);
    figures_open(&canvas->figures);
    glCreateVertexArrays(1, &canvas->empty_array);
    glCreateQueries(GL_SAMPLES_PASSED, 1, &canvas->overdraw_query);
    canvas_configure(canvas, options);
    if (canvas->driver.is_software && !(canvas->slicer = slicer_create(error)))
        return false;
    return prepare_passes(canvas, error);
}

void canvas_close(Canvas *canvas)
{
    draw_list_free(&canvas->list);
    slicer_destroy(canvas->slicer);
    glDeleteQueries(1, &canvas->overdraw_query);
    glDeleteVertexArrays(1, &canvas->empty_array);
    stream_buffer_free(&canvas->scene_buffer);
    passes_free(&canvas->passes);
    figures_close(&canvas->figures);
    shadows_free(&canvas->shadows);
    occupancy_close(&canvas->occupancy);
    textures_close(&canvas->textures);
    arena_close(&canvas->arena);
    target_free(&canvas->target);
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

void canvas_configure(Canvas *canvas, const RenderOptions *wanted)
{
    Driver *driver = &canvas->driver;
    RenderOptions options = *wanted;
    // In software every texel read is paid for, and anisotropy alone would halve the frame rate.
    bool frugal = driver->is_software && !options.rich_shading;
    options.width = CLAMP(options.width, 1, driver->max_size);
    options.height = CLAMP(options.height, 1, driver->max_size);
    options.msaa = options.msaa > 1 ? MIN(options.msaa, driver->max_samples) : 0;
    options.anisotropy = CLAMP(options.anisotropy, 1, frugal ? 1 : driver->max_anisotropy);
    options.alpha_to_coverage &= options.msaa > 0;
    options.merge_batches = MAX(options.merge_batches, 1);

    if (!target_shape(&canvas->target, options.width, options.height, options.msaa) &&
        lower_limits(driver, &options)) {
        canvas_configure(canvas, wanted);
        return;
    }
    occupancy_shape(&canvas->occupancy, &canvas->driver, scene_occlusion_limit(&options));
    if (options.mipmaps != canvas->options.mipmaps ||
        options.anisotropy != canvas->options.anisotropy ||
        options.rich_shading != canvas->options.rich_shading)
        textures_filter(&canvas->textures, options.mipmaps, options.anisotropy, !frugal);
    if (!options.rich_shading && canvas->shadows.maps)
        shadows_free(&canvas->shadows);
    canvas->options = options;
    canvas->variant = variant_of(&options);
}
