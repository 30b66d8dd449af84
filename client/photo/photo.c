#include "client/photo/photo.h"

#include "client/photo/film.h"
#include "client/render/renderer_plan.h"
#include "client/render/tracer.h"
#include "common/point.h"

#include <math.h>
#include <string.h>

enum {
    // Of one draw. A GPU that takes too long over one is reset, and without one the game would
    // stall.
    GPU_DRAW_PIXELS = 1 << 18,
    SOFTWARE_DRAW_ROWS = 64, // llvmpipe's threads share out squares of this size
};

#define GOLDEN_ANGLE 2.399963229728653
#define FOCUS_STEP_METRES 0.05
#define FOCUS_STEP_SHARE 0.002 // of the way so far
#define REDEVELOP_GROWTH 1.4   // of the samples, before a preview is made again

// Some pixels along one of the picture's axes.
typedef struct {
    int start, size; // that are traced
    int kept, end;   // that go into the picture
} TileSpan;

struct Photo {
    Renderer *renderer;
    PhotoDesc desc;
    ARRAY(Figure) figures;
    Film film;
    Shot shot;
    Image image;
    int tiles[2];          // across and down
    int tile, sample, row; // what is next
    int developed;         // samples that film.picture shows
};

void photo_adjust_options(RenderOptions *options)
{
    options->renderer = RENDERER_TRACE;
    options->rich_shading = true;
    options->debug_view = DEBUG_VIEW_NONE;
    for (int level = 0; level < LEVEL_COUNT; level++)
        options->step_budgets[level] = MAX_STEP_BUDGET;
}

Photo *photo_create(Renderer *renderer)
{
    Photo *photo = NEW(Photo);
    photo->renderer = renderer;
    return photo;
}

void photo_destroy(Photo *photo)
{
    if (!photo)
        return;
    film_free(&photo->film);
    image_free(&photo->image);
    ARRAY_FREE(&photo->figures);
    free(photo);
}

// Tiles are all of one size, and overlap by as much as the denoiser looks around, so no seam shows.
static TileSpan tile_span(const Photo *photo, int axis)
{
    int pixels = axis ? photo->desc.height : photo->desc.width, tiles = photo->tiles[axis];
    int index = axis ? photo->tile / photo->tiles[0] : photo->tile % photo->tiles[0];
    int stride = (pixels + tiles - 1) / tiles;
    TileSpan span = {.size = MIN(stride + 2 * FILM_APRON, pixels), .kept = index * stride};
    span.start = CLAMP(span.kept - FILM_APRON, 0, pixels - span.size);
    span.end = MIN(span.kept + stride, pixels);
    return span;
}

static Pipeline *plan(Photo *photo)
{
    return renderer_plan(photo->renderer, &photo->desc.frame, photo->desc.width,
                         photo->desc.height);
}

static Point point_of(const float vector[3])
{
    return (Point){vector[0], vector[1], vector[2]};
}

// Metres along the gaze to the first thing at the point of focus that hides what is behind it.
static double find_focus(const PhotoDesc *desc, const Pipeline *pipeline)
{
    const Frustum *frustum = &pipeline->frustum;
    const BrickMap *map = tracer_map(pipeline->land);
    Point aside =
        point_add(point_scale(point_of(frustum->right), desc->focus_right * frustum->spread_x),
                  point_scale(point_of(frustum->up), desc->focus_up * frustum->spread_y));
    Point gaze = point_add(point_of(frustum->forward), aside);
    double metres = FOCUS_STEP_METRES;
    while (metres < pipeline->scene.fog_end) {
        VoxelPos voxel = voxel_of_point(point_add(frustum->eye, point_scale(gaze, metres)));
        if (voxel_in_world(voxel) && material_is_opaque(brick_map_material(map, voxel)))
            break;
        metres += FOCUS_STEP_METRES + FOCUS_STEP_SHARE * metres;
    }
    return metres;
}

static Shot aim(const PhotoDesc *desc, const Pipeline *pipeline)
{
    const Frustum *frustum = &pipeline->frustum;
    double focus = desc->focus > 0 ? desc->focus : find_focus(desc, pipeline);
    Shot shot = {.pixel_size = pipeline->scene.pixel_angle,
                 .focusing = (float)(1 / focus),
                 .exposure = (float)exp2(desc->exposure),
                 .middle = {(float)desc->width / 2, (float)desc->height / 2}};
    memcpy(shot.right, frustum->right, sizeof shot.right);
    memcpy(shot.up, frustum->up, sizeof shot.up);
    memcpy(shot.forward, frustum->forward, sizeof shot.forward);
    return shot;
}

static void hold_still(Photo *photo, const PhotoDesc *desc)
{
    photo->desc = *desc;
    photo->figures.count = 0;
    for (size_t i = 0; i < desc->frame.figure_count; i++)
        ARRAY_PUSH(&photo->figures, desc->frame.figures[i]);
    photo->desc.frame.figures = photo->figures.items;
    photo->desc.frame.target = NULL;
    photo->desc.frame.hand_lamp = false;
}

bool photo_start(Photo *photo, const PhotoDesc *desc, Error *error)
{
    if (renderer_options(photo->renderer)->renderer != RENDERER_TRACE)
        return error_set(error, "a photo needs the tracer, which the graphics driver refused");
    hold_still(photo, desc);
    image_free(&photo->image);
    photo->tiles[0] = (desc->width + desc->tile_pixels - 1) / desc->tile_pixels;
    photo->tiles[1] = (desc->height + desc->tile_pixels - 1) / desc->tile_pixels;
    photo->tile = photo->sample = photo->row = photo->developed = 0;

    Pipeline *pipeline = plan(photo);
    LampTree lamps = {0};
    lamp_tree_build(&lamps, tracer_map(pipeline->land), desc->frame.camera.eye);
    photo->shot = aim(desc, pipeline);
    photo->shot.lamp_count = (int32_t)(lamps.count + 1) / 2;
    unsigned kind =
        (desc->frame.underwater ? FILM_UNDERWATER : 0) | (desc->furnace ? FILM_FURNACE : 0);
    bool loaded = film_load(&photo->film, pipeline, tile_span(photo, 0).size,
                            tile_span(photo, 1).size, kind, &lamps, error);
    ARRAY_FREE(&lamps);
    return loaded;
}

// Of the digits of a number in some base, read backwards after the point.
static double radical_inverse(int number, int base)
{
    double value = 0;
    for (double digit = 1.0 / base; number > 0; number /= base, digit /= base)
        value += number % base * digit;
    return value;
}

// All pixels of a sample share a point of the lens, so that triangles can be drawn from it too.
static void choose_sample(Photo *photo)
{
    Shot *shot = &photo->shot;
    int number = photo->sample;
    double radius = photo->desc.aperture / 2 * sqrt(radical_inverse(number, 5));
    shot->sample_number = number;
    shot->jitter[0] = (float)remainder(radical_inverse(number, 2), 1);
    shot->jitter[1] = (float)remainder(radical_inverse(number, 3), 1);
    shot->lens[0] = (float)(radius * cos(number * GOLDEN_ANGLE));
    shot->lens[1] = (float)(radius * sin(number * GOLDEN_ANGLE));
    shot->corner[0] = tile_span(photo, 0).start;
    shot->corner[1] = tile_span(photo, 1).start;
}

static void develop(Photo *photo, Pipeline *pipeline, int samples)
{
    film_develop(&photo->film, pipeline, &photo->shot, photo->desc.denoise);
    photo->developed = samples;
}

static void keep_tile(Photo *photo)
{
    TileSpan across = tile_span(photo, 0), down = tile_span(photo, 1);
    Image tile = image_create(across.size, down.size);
    target_read_colours(&photo->film.picture, tile.pixels);
    if (!photo->image.pixels)
        photo->image = image_create(photo->desc.width, photo->desc.height);
    for (int y = down.kept; y < down.end && across.kept < across.end; y++)
        memcpy(image_pixel(&photo->image, across.kept, y),
               image_pixel(&tile, across.kept - across.start, y - down.start),
               (size_t)(across.end - across.kept) * IMAGE_CHANNELS);
    image_free(&tile);
}

static bool is_finished(const Photo *photo)
{
    return photo->tile == photo->tiles[0] * photo->tiles[1];
}

static void trace_rows(Photo *photo, Pipeline *pipeline)
{
    const Offscreen *sums = &photo->film.sums;
    int rows =
        pipeline->driver.is_software ? SOFTWARE_DRAW_ROWS : MAX(GPU_DRAW_PIXELS / sums->width, 1);
    if (photo->sample == 0 && photo->row == 0)
        film_clear(&photo->film);
    choose_sample(photo);
    film_expose(&photo->film, pipeline, &photo->shot, photo->row, rows);
    glFinish(); // so that the clock tells how long it took
    photo->row += rows;
    if (photo->row < sums->height)
        return;
    photo->row = 0;
    if (++photo->sample < photo->desc.samples)
        return;
    develop(photo, pipeline, photo->sample);
    keep_tile(photo);
    photo->sample = 0;
    photo->tile++;
}

bool photo_advance(Photo *photo, double seconds)
{
    if (is_finished(photo))
        return true;
    double deadline = clock_now() + seconds;
    Pipeline *pipeline = plan(photo);
    do
        trace_rows(photo, pipeline);
    while (!is_finished(photo) && clock_now() < deadline);
    return is_finished(photo);
}

double photo_progress(const Photo *photo)
{
    double samples = photo->sample + (double)photo->row / photo->film.sums.height;
    return (photo->tile + samples / photo->desc.samples) / (photo->tiles[0] * photo->tiles[1]);
}

const Image *photo_image(const Photo *photo)
{
    return &photo->image;
}

void photo_regrade(Photo *photo, double exposure, bool denoise)
{
    if (exposure == photo->desc.exposure && denoise == photo->desc.denoise)
        return;
    photo->desc.exposure = exposure;
    photo->desc.denoise = denoise;
    photo->shot.exposure = (float)exp2(exposure);
    photo->developed = 0;
}

bool photo_present(Photo *photo, unsigned framebuffer, int width, int height)
{
    int samples = is_finished(photo) ? photo->desc.samples : photo->sample;
    if (samples == 0)
        return false;
    if (samples > photo->developed * REDEVELOP_GROWTH)
        develop(photo, plan(photo), samples);
    const Target *picture = &photo->film.picture;
    glBlitNamedFramebuffer(picture->drawn, framebuffer, 0, picture->height, picture->width, 0, 0, 0,
                           width, height, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    return true;
}
