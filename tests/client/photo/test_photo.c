#include "client/photo/film.h"
#include "client/photo/photo.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

#include <math.h>

enum {
    WIDTH = 40,
    HEIGHT = 24,
};

static Stage *stage;
static Photo *photo;

// Terraces with a ditch of water across them.
static double terraces(double x, double z)
{
    return fabs(z + 12) < 3 ? -3 : 2 + 2 * sin(x / 2) * cos(z / 3);
}

static double plain(double x, double z)
{
    (void)x, (void)z;
    return 1;
}

static PhotoDesc set_up(Landform *ground, Point eye, double pitch)
{
    stage = stage_create(stage_ground(ground), view_doubling(1, 2, 128), 8, 8);
    photo_adjust_options(&stage->options);
    stage->options.scenery = false;
    renderer_configure(stage->renderer, &stage->options);
    stage->frame.camera.pitch = pitch;
    stage_jump(stage, eye);
    photo = photo_create(stage->renderer);
    return (PhotoDesc){.frame = stage->frame,
                       .width = WIDTH,
                       .height = HEIGHT,
                       .samples = 16,
                       .tile_pixels = PHOTO_TILE_PIXELS};
}

static void tear_down(void)
{
    photo_destroy(photo);
    stage_destroy(stage);
}

static Image take(PhotoDesc desc)
{
    Error error;
    renderer_finish(stage->renderer, &stage->view);
    ck_assert_msg(photo_start(photo, &desc, &error), "%s", error.message);
    for (double done = 0; !photo_advance(photo, 0); done = photo_progress(photo))
        REQUIRE(photo_progress(photo) > done && photo_progress(photo) < 1, "progress stands still");
    Image copy = image_create(desc.width, desc.height);
    memcpy(copy.pixels, photo_image(photo)->pixels,
           (size_t)desc.width * desc.height * IMAGE_CHANNELS);
    return copy;
}

// Undoes the display's curve.
static double radiance_of(uint8_t value)
{
    double squared = pow(value / 255.0, 2);
    return squared / sqrt(1 - 0.3 * squared * squared);
}

// Frees the second.
static double error_of(const Image *truth, Image image)
{
    int values = image.width * image.height * IMAGE_CHANNELS;
    double sum = 0;
    for (int i = 0; i < values; i++)
        sum += pow(truth->pixels[i] - image.pixels[i], 2);
    image_free(&image);
    return sqrt(sum / values);
}

TEST(white_land_water_and_glass_vanish_under_an_even_sky)
{
    PhotoDesc desc = set_up(&(Landform){terraces, MATERIAL_STONE, 0, 0}, (Point){0.5, 8, 0.5}, -25);
    stage_fill(stage, (VoxelBox){{-6, 6, -8}, {-2, 6, -4}}, MATERIAL_PLANKS);
    stage_fill(stage, (VoxelBox){{2, 3, -5}, {4, 6, -5}}, MATERIAL_GLASS_RED);
    desc.furnace = true;
    desc.samples = 32;
    Image image = take(desc);
    double sum = 0;
    for (int i = 0; i < WIDTH * HEIGHT * IMAGE_CHANNELS; i++) {
        REQUIRE(fabs(radiance_of(image.pixels[i]) / FURNACE_RADIANCE - 1) < 0.2, "a pixel shows");
        sum += radiance_of(image.pixels[i]);
    }
    ck_assert_double_eq_tol(sum / (WIDTH * HEIGHT * IMAGE_CHANNELS) / FURNACE_RADIANCE, 1, 0.01);
    image_free(&image);
    tear_down();
}

static void check_convergence(PhotoDesc desc)
{
    desc.samples = 256;
    Image truth = take(desc);
    double errors[3];
    for (int i = 0; i < 3; i++) {
        desc.samples = 2 << 2 * i;
        errors[i] = error_of(&truth, take(desc));
    }
    // Four times the samples halve the error of random ones, and evenly spread ones do better.
    ck_assert(errors[1] < 0.6 * errors[0] && errors[2] < 0.6 * errors[1] && errors[2] > 0);
    desc.samples = 2;
    desc.denoise = true;
    ck_assert_double_lt(error_of(&truth, take(desc)), errors[0]);
    image_free(&truth);
}

static void check_tiles(PhotoDesc desc)
{
    desc.width = 200;
    desc.height = 90;
    desc.samples = 2;
    desc.denoise = true;
    desc.aperture = 0.3;
    Image whole = take(desc);
    desc.tile_pixels = 50;
    ck_assert_double_eq(error_of(&whole, take(desc)), 0);
    image_free(&whole);
}

// The differences between neighbours in the rows from one to another.
static int contrast(const Image *image, int first_row, int end_row)
{
    int sum = 0;
    for (int y = first_row; y < end_row; y++)
        for (int x = 1; x < image->width; x++)
            sum += abs(image_pixel(image, x, y)[1] - image_pixel(image, x - 1, y)[1]);
    return sum;
}

static void check_lens(PhotoDesc desc)
{
    desc.denoise = true;
    Image sharp = take(desc);
    desc.aperture = 1;
    desc.focus = 1;
    Image blurred = take(desc);
    ck_assert_int_lt(contrast(&blurred, HEIGHT / 2, HEIGHT),
                     contrast(&sharp, HEIGHT / 2, HEIGHT) * 2 / 3);
    desc.aperture = 0;
    desc.exposure = -1;
    Image darker = take(desc);
    ck_assert_double_eq_tol(radiance_of(image_pixel(&darker, 5, HEIGHT - 1)[1]) /
                                radiance_of(image_pixel(&sharp, 5, HEIGHT - 1)[1]),
                            0.5, 0.03);
    image_free(&sharp);
    image_free(&blurred);
    image_free(&darker);
}

// One test, because the driver takes longer over the shader than over all the rays.
TEST(error_falls_with_samples_and_tiles_leave_no_seams_and_the_lens_does_as_it_is_set)
{
    PhotoDesc desc = set_up(&(Landform){terraces, MATERIAL_SAND, 0, 0}, (Point){0.5, 8, 0.5}, -25);
    check_convergence(desc);
    check_tiles(desc);
    check_lens(desc);
    tear_down();
}

static double middle_radiance(PhotoDesc desc)
{
    Image image = take(desc);
    double sum = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        sum += radiance_of(image.pixels[i * IMAGE_CHANNELS]);
    image_free(&image);
    return sum / (WIDTH * HEIGHT);
}

static void set_voxel(VoxelPos voxel, Material material)
{
    stage_fill(stage, (VoxelBox){voxel, voxel}, material);
}

// The camera looks straight down at a hand's breadth of ground, at midnight.
TEST(lamplight_falls_with_the_square_of_the_distance_and_adds_up_and_is_stopped_by_stone)
{
    PhotoDesc desc = set_up(&(Landform){plain, MATERIAL_STONE, 0, 0}, (Point){0.5, 2, 0.5}, -90);
    desc.frame.camera.fov = 5;
    desc.frame.time_of_day = 0;
    desc.samples = 4;
    set_voxel((VoxelPos){0, 5, 0}, MATERIAL_LAMP_WHITE); // its underside is 4 m up
    double near = middle_radiance(desc);
    set_voxel((VoxelPos){0, 5, 0}, MATERIAL_AIR);
    set_voxel((VoxelPos){0, 9, 0}, MATERIAL_LAMP_WHITE);
    double far = middle_radiance(desc);
    set_voxel((VoxelPos){0, 8, 0}, MATERIAL_BASALT);
    double dark = middle_radiance(desc);
    ck_assert_double_eq_tol((near - dark) / (far - dark), 4, 0.4);

    set_voxel((VoxelPos){4, 5, 0}, MATERIAL_LAMP_WHITE);
    double one = middle_radiance(desc) - dark;
    set_voxel((VoxelPos){-4, 5, 0}, MATERIAL_LAMP_WHITE);
    set_voxel((VoxelPos){0, 5, -4}, MATERIAL_LAMP_WHITE); // the moon is in the south
    ck_assert_double_eq_tol((middle_radiance(desc) - dark) / one, 3, 0.25);
    tear_down();
}
