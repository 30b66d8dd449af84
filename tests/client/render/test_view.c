// The faults of far views: gaps, wrong culling, z-fighting, jitter, steps in the sea, and land that
// ends before the fog does.
#include "tests/support/stage.h"
#include "tests/support/test.h"

#include <glad/gl.h>
#include <math.h>

enum {
    WIDTH = 240,
    HEIGHT = 136,
    PIXELS = WIDTH * HEIGHT,
};

static double hills(double x, double z)
{
    return 14 + 45 * sin(x / 130) * cos(z / 170) + 7 * sin(x / 13 + z / 29) + 3 * cos(z / 7);
}

static double level_bed(double x, double z)
{
    (void)x, (void)z;
    return -8;
}

static Landform land = {hills, MATERIAL_GRASS, 0, 0};

static Stage *open_stage(Landform *form)
{
    Stage *stage = stage_create(stage_ground(form), view_doubling(1, 2, 1024), WIDTH, HEIGHT);
    stage->options.anisotropy = 1;
    stage->frame.camera.pitch = -20;
    return stage;
}

static int land_pixels(const Picture *picture)
{
    int count = 0;
    for (int i = 0; i < picture->width * picture->height; i++)
        count += isfinite(picture->depths[i]);
    return count;
}

TEST(no_sky_shows_below_the_skyline_standing_or_in_mid_flight)
{
    Stage *stage = open_stage(&land);
    stage->options.debug_view = DEBUG_VIEW_HOLES;
    stage->frame.camera.fov = 50;
    stage->frame.camera.pitch = -40; // the edge of the reach, which is ragged, is out of sight
    stage_jump(stage, (Point){0, 80, 0});
    size_t unfinished = 0;
    for (int frame = 0; frame < 24; frame++) {
        stage_move(stage, (Point){frame * 9.3, 80, frame * -4.1});
        stage->frame.camera.yaw = frame * 31;
        Picture picture = frame % 8 ? stage_hurried_picture(stage) : stage_picture(stage);
        ck_assert_int_eq(land_pixels(&picture), PIXELS);
        unfinished += !renderer_settled(stage->renderer);
        picture_free(&picture);
    }
    ck_assert_uint_gt(unfinished, 0);
    stage_destroy(stage);
}

TEST(the_holes_view_has_magenta_sky_and_no_pinholes_at_a_grazing_angle)
{
    Stage *stage = open_stage(&land);
    stage->options.debug_view = DEBUG_VIEW_HOLES;
    stage->options.scenery = false;
    stage->options.width = 640;
    stage->options.height = 360;
    stage->frame.camera.pitch = 0;
    stage_jump(stage, (Point){0.3, hills(0, 0) + 9, 0.6});
    for (int yaw = 7; yaw < 360; yaw += 90) {
        stage->frame.camera.yaw = yaw;
        Picture picture = stage_picture(stage);
        ck_assert_mem_eq(picture_at(&picture, 0, 0), "\xFF\x00\xFF", 3);
        ck_assert_int_gt(land_pixels(&picture), 640 * 360 / 3);
        ck_assert_int_eq(picture_holes(&picture), 0);
        picture_free(&picture);
    }
    stage_destroy(stage);
}

TEST(there_is_no_hole_under_a_flyer_at_any_height)
{
    Stage *stage = open_stage(&land);
    stage->frame.camera.pitch = -90;
    stage->frame.camera.fov = 30;
    stage_jump(stage, (Point){5, 70, 5});
    for (int height = 70; height < 850; height += height / 2) {
        stage_move(stage, (Point){5, height, 5});
        Picture picture = stage_picture(stage);
        ck_assert_int_eq(land_pixels(&picture), PIXELS);
        picture_free(&picture);
    }
    stage_destroy(stage);
}

// test_sifting.c has the same without a GPU.
TEST(culling_changes_no_pixel_at_any_field_of_view)
{
    stage_pose_as_gpu();
    Stage *stage = open_stage(&land);
    stage_jump(stage, (Point){3, hills(3, 8) + 4, 8});
    for (int fov = 10; fov <= 160; fov += 50) {
        stage->frame.camera = (Camera){stage->frame.camera.eye, 1.7 * fov, -0.1 * fov, fov};
        stage->options.culling = true;
        Picture culled = stage_picture(stage);
        size_t triangles = renderer_stats(stage->renderer).triangles;
        ck_assert_uint_le(renderer_stats(stage->renderer).draw_calls, 6); // one for each pass
        stage->options.culling = false;
        Picture whole = stage_picture(stage);
        ck_assert_int_eq(picture_differences(&culled, &whole, 0), 0);
        ck_assert_uint_lt(2 * triangles, renderer_stats(stage->renderer).triangles);
        picture_free(&culled);
        picture_free(&whole);
    }
    stage_destroy(stage);
}

TEST(the_picture_is_shown_the_right_way_up)
{
    Stage *stage = open_stage(&land);
    stage->options.debug_view = DEBUG_VIEW_HOLES;
    stage->frame.camera.pitch = 0;
    stage_jump(stage, (Point){0, 80, 0});
    Picture picture = stage_picture(stage);
    uint8_t top[4], bottom[4];
    renderer_present(stage->renderer, 0);
    glReadPixels(0, HEIGHT - 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, top);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bottom);
    ck_assert_mem_eq(top, "\xFF\x00\xFF", 3);
    ck_assert_mem_eq(bottom, picture_at(&picture, 0, HEIGHT - 1), 3);
    ck_assert_int_gt(colour_distance(top, bottom), 50);
    picture_free(&picture);
    stage_destroy(stage);
}

// A sea one metre deep, where two surfaces are as close as they come.
static double shoal(double x, double z)
{
    return sin(x / 3000) * cos(z / 2000) > 0 ? -1 : 1;
}

TEST(a_nudge_of_the_camera_flips_no_far_pixels)
{
    Landform shore = {shoal, MATERIAL_SAND, 0, 0};
    Stage *stage = open_stage(&shore);
    stage->view = view_doubling(1, 2, 32768);
    stage->frame.camera = (Camera){.yaw = 40, .pitch = -9, .fov = 7};
    stage_jump(stage, (Point){0, 2000, 0});
    Picture before = stage_picture(stage);
    stage_move(stage, (Point){0.013, 2000.021, 0.007});
    Picture after = stage_picture(stage);
    ck_assert_double_gt(before.depths[PIXELS / 2], 10000);
    ck_assert_int_eq(land_pixels(&before), PIXELS);
    ck_assert_int_le(picture_differences(&before, &after, 4), PIXELS / 2000);
    picture_free(&before);
    picture_free(&after);
    stage_destroy(stage);
}

TEST(a_scene_at_the_worlds_border_is_the_same_as_at_the_origin)
{
    Landform far = {hills, MATERIAL_GRASS, WORLD_END_X - 16384, WORLD_MIN_Z + 16384};
    Landform *places[2] = {&land, &far};
    Picture pictures[2];
    for (int i = 0; i < 2; i++) {
        Stage *stage = open_stage(places[i]);
        stage->options.scenery = false; // other plants grow there
        stage_jump(stage, (Point){places[i]->x + 0.3217, hills(0, 0) + 2.6, places[i]->z + 0.777});
        pictures[i] = stage_picture(stage);
        stage_destroy(stage);
    }
    ck_assert_int_gt(land_pixels(&pictures[0]), PIXELS / 2);
    ck_assert_int_eq(picture_differences(&pictures[0], &pictures[1], 0), 0);
    picture_free(&pictures[0]);
    picture_free(&pictures[1]);
}

TEST(the_drawn_ground_is_within_a_millimetre_of_its_height)
{
    Landform far = {hills, MATERIAL_STONE, -1000000, 500000};
    Stage *stage = open_stage(&far);
    stage->frame.camera.pitch = -90;
    stage->frame.camera.fov = 0.5;
    stage_jump(stage, (Point){far.x, 30, far.z});
    for (int step = 0; step < 12; step++) {
        Point eye = {far.x + 3 * step + 0.5, 50.123, far.z - 2 * step + 0.5};
        stage_move(stage, eye);
        Picture picture = stage_picture(stage);
        ck_assert_double_eq_tol(eye.y - picture.depths[PIXELS / 2 + WIDTH / 2],
                                round(hills(3 * step, -2 * step)), 0.001);
        picture_free(&picture);
    }
    stage_destroy(stage);
}

TEST(the_sea_has_one_height_and_one_colour_at_every_level)
{
    Landform deep = {level_bed, MATERIAL_SAND, 0, 0};
    Stage *stage = open_stage(&deep);
    stage->options.debug_view = DEBUG_VIEW_HOLES;
    stage->frame.camera.pitch = 0;
    // With the eye in the sea's plane, a surface at any other height would be seen.
    stage_jump(stage, (Point){0, SEA_LEVEL + 0.001, 0});
    Picture picture = stage_picture(stage);
    for (int y = 0; y < HEIGHT / 2; y++)
        for (int x = 0; x < WIDTH; x++)
            REQUIRE(!memcmp(picture_at(&picture, x, y), "\xFF\x00\xFF", 3), "water at %d,%d", x, y);
    picture_free(&picture);

    // From above, a missing or doubled surface would be a step in brightness.
    stage->frame.camera.pitch = -32;
    stage->frame.camera.fov = 52;
    stage_jump(stage, (Point){0, 45, 0});
    picture = stage_picture(stage);
    RenderStats stats = renderer_stats(stage->renderer);
    ck_assert(stats.levels[0].triangles > 0 && stats.levels[3].triangles > 0);
    for (int y = 1; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            REQUIRE(colour_distance(picture_at(&picture, x, y), picture_at(&picture, x, y - 1)) <
                        40,
                    "a step at %d,%d", x, y);
    picture_free(&picture);
    stage_destroy(stage);
}

static void build_nothing(void *context, ChunkPos pos, Chunk *chunk)
{
    (void)context, (void)pos;
    chunk_fill(chunk, MATERIAL_AIR);
}

static double plateau(double x, double z)
{
    return 20 + 5 * sin(x / 90) * cos(z / 70);
}

TEST_LOOP(the_last_land_has_the_colour_of_the_sky_behind_it, 2)
{
    Landform form = {plateau, MATERIAL_BASALT, 0, 0};
    Picture pictures[2];
    for (int empty = 0; empty < 2; empty++) {
        Stage *stage = open_stage(&form);
        stage->land.build = empty ? build_nothing : stage->land.build;
        stage->options.rich_shading = _i;
        stage->options.culling = false; // so that the last land is drawn
        stage->frame = (Frame){.camera = {.yaw = 80, .fov = 40}, .time_of_day = 0.28};
        stage_jump(stage, (Point){0, 150, 0});
        pictures[empty] = stage_picture(stage);
        stage_destroy(stage);
    }
    for (int x = 0; x < WIDTH; x++) {
        int y = 0;
        while (y < HEIGHT - 1 && !isfinite(pictures[0].depths[y * WIDTH + x]))
            y++;
        REQUIRE(y < HEIGHT - 1, "no land in column %d", x);
        REQUIRE(colour_distance(picture_at(&pictures[0], x, y), picture_at(&pictures[1], x, y)) <=
                    4,
                "the land ends in sight in column %d", x);
    }
    ck_assert_int_gt(picture_differences(&pictures[0], &pictures[1], 30), PIXELS / 8);
    picture_free(&pictures[0]);
    picture_free(&pictures[1]);
}

static double far_wall(double x, double z)
{
    return hypot(x, z) > 900 ? 600 : 1;
}

TEST_LOOP(a_mountain_lost_in_fog_cuts_no_shape_out_of_the_clouds, 2)
{
    Landform form = {far_wall, MATERIAL_BASALT, 0, 0};
    Picture pictures[2];
    for (int empty = 0; empty < 2; empty++) {
        Stage *stage = open_stage(&form);
        stage->land.build = empty ? build_nothing : stage->land.build;
        stage->options.rich_shading = _i;
        stage->options.culling = false;
        stage->options.fog_end = 0.8F;
        stage->frame.camera = (Camera){.yaw = 180, .pitch = 17, .fov = 20};
        stage_jump(stage, (Point){0, 30, 0});
        pictures[empty] = stage_picture(stage);
        stage_destroy(stage);
    }
    int cloudy = 0;
    for (int i = 0; i < PIXELS; i++)
        cloudy += isfinite(pictures[0].depths[i]) && pictures[1].rgb[3 * i] > 180;
    ck_assert_int_gt(cloudy, PIXELS / 50);
    ck_assert_int_eq(picture_differences(&pictures[0], &pictures[1], 12), 0);
    picture_free(&pictures[0]);
    picture_free(&pictures[1]);
}

TEST(water_hides_far_land_as_it_does_near_land)
{
    Landform deep = {level_bed, MATERIAL_SAND, 0, 0};
    Picture pictures[2];
    for (int empty = 0; empty < 2; empty++) {
        Stage *stage = open_stage(&deep);
        stage->land.build = empty ? build_nothing : stage->land.build;
        stage->options.culling = false; // so that the coarse rings are drawn
        stage->frame.underwater = true;
        stage->frame.camera = (Camera){.yaw = 180, .pitch = -8, .fov = 20};
        stage_jump(stage, (Point){-60, -2, 0});
        pictures[empty] = stage_picture(stage);
        stage_destroy(stage);
    }
    int far = 0, near_and_seen = 0;
    for (int i = 0; i < PIXELS; i++) {
        int distance = colour_distance(&pictures[0].rgb[3 * i], &pictures[1].rgb[3 * i]);
        float depth = pictures[0].depths[i];
        REQUIRE(depth < 75 || isinf(depth) || distance <= 2, "land shows through %g m of water",
                depth);
        far += depth > 130 && isfinite(depth);
        near_and_seen += depth < 45 && distance > 8;
    }
    ck_assert_int_gt(far, 100);
    ck_assert_int_gt(near_and_seen, 100);
    picture_free(&pictures[0]);
    picture_free(&pictures[1]);
}
