#include "client/render/canvas.h"

static unsigned variant_of(const RenderOptions *options)
{
    return (options->rich_shading ? VARIANT_RICH : 0) |
           (options->alpha_to_coverage ? VARIANT_COVERAGE : 0) |
           (options->debug_view == DEBUG_VIEW_HOLES ? VARIANT_HOLES : 0) |
           (options->debug_view == DEBUG_VIEW_LEVELS ? VARIANT_LEVELS : 0);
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
    // A driver that cannot draw land is refused now, rather than showing an empty sky.
    return passes_prepare(&canvas->passes, PASS_CLOSE_LAND, canvas->variant, error);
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

void canvas_configure(Canvas *canvas, const RenderOptions *wanted)
{
    const Driver *driver = &canvas->driver;
    RenderOptions options = *wanted;
    // In software every texel read is paid for, and anisotropy alone would halve the frame rate.
    bool frugal = driver->is_software && !options.rich_shading;
    options.width = CLAMP(options.width, 1, driver->max_size);
    options.height = CLAMP(options.height, 1, driver->max_size);
    options.msaa = options.msaa > 1 ? MIN(options.msaa, driver->max_samples) : 0;
    options.anisotropy = CLAMP(options.anisotropy, 1, frugal ? 1 : driver->max_anisotropy);
    options.alpha_to_coverage &= options.msaa > 0;
    options.merge_batches = MAX(options.merge_batches, 1);

    target_shape(&canvas->target, options.width, options.height, options.msaa);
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
