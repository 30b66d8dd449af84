// The near band and the look of things, on a level field.
#include "tests/support/stage.h"
#include "tests/support/test.h"

#include <math.h>

enum {
    WIDTH = 240,
    HEIGHT = 136,
    PIXELS = WIDTH * HEIGHT,
    GROUND = 32, // on a border between chunks
};

static double level(double x, double z)
{
    (void)x, (void)z;
    return GROUND;
}

static Landform field = {level, MATERIAL_GRASS, 0, 0};

static Stage *open_field(void)
{
    Stage *stage = stage_create(stage_ground(&field), view_doubling(2, 2, 128), WIDTH, HEIGHT);
    stage->options.anisotropy = 1;
    stage->options.scenery = false;
    stage->frame.camera.pitch = -20;
    stage_jump(stage, (Point){0.4, GROUND + 2.5, 6.3});
    return stage;
}

static void build_ruin(Stage *stage)
{
    stage_fill(stage, (VoxelBox){{-3, GROUND, -2}, {-2, GROUND + 2, 1}}, MATERIAL_BRICK);
    stage_fill(stage, (VoxelBox){{-1, GROUND - 2, -1}, {1, GROUND - 1, 1}}, MATERIAL_AIR);
    stage_fill(stage, (VoxelBox){{2, GROUND, -3}, {3, GROUND, 0}}, MATERIAL_PLANKS);
}

// Takes a picture, and counts the pixels in which it differs from another.
static int changes_from(Stage *stage, const Picture *before, int tolerance)
{
    Picture after = stage_picture(stage);
    int changes = picture_differences(before, &after, tolerance);
    picture_free(&after);
    return changes;
}

static double brightness(const Picture *picture, int left, int top, int width, int height)
{
    double sum = 0;
    for (int y = top; y < top + height; y++)
        for (int x = left; x < left + width; x++)
            sum += picture_at(picture, x, y)[1];
    return sum / (width * height);
}

static double brightness_at(const Stage *stage, const Picture *picture, Point point)
{
    float x, y;
    ck_assert(renderer_project(stage->renderer, point, &x, &y));
    ck_assert(x > 1 && x < WIDTH - 1 && y > 1 && y < HEIGHT - 1);
    return brightness(picture, (int)x - 1, (int)y - 1, 3, 3);
}

TEST(the_adapters_draw_the_same_picture)
{
    Stage *stage = open_field();
    stage->view = view_doubling(1, 2, 128);
    stage_jump(stage, stage->frame.camera.eye);
    Picture bare = stage_picture(stage);
    build_ruin(stage);
    Picture frontier = stage_picture(stage);
    size_t frontier_faces = renderer_stats(stage->renderer).near_faces;
    ck_assert_int_gt(picture_differences(&bare, &frontier, 8), PIXELS / 20);

    stage->options.near_adapter = NEAR_MESHER;
    ck_assert_int_le(changes_from(stage, &frontier, 6), PIXELS / 200);
    ck_assert_uint_eq(renderer_stats(stage->renderer).near_faces, 0);
    stage->options.near_adapter = NEAR_DENSE;
    ck_assert_int_le(changes_from(stage, &frontier, 6), PIXELS / 200);
    ck_assert_uint_gt(renderer_stats(stage->renderer).near_faces, 50 * frontier_faces);
    picture_free(&bare);
    picture_free(&frontier);
    stage_destroy(stage);
}

TEST(promotion_and_demotion_change_no_frame)
{
    Stage *stage = open_field();
    stage->view = view_doubling(2, 3, 512);
    stage->frame.camera = (Camera){.pitch = -1, .fov = 10};
    stage_jump(stage, (Point){0.4, GROUND + 2.5, 27});
    stage_fill(stage, (VoxelBox){{-3, GROUND, -38}, {2, GROUND + 3, -37}}, MATERIAL_BRICK);
    Picture before = stage_picture(stage);
    size_t faces = renderer_stats(stage->renderer).near_faces;
    ReplicaListener listener = renderer_listener(stage->renderer);
    for (int near = 0; near < 2; near++) {
        for (int i = 0; i < 4; i++)
            listener.band(listener.context, (ChunkPos){-(i & 1), i >> 1, -2, 0}, near);
        do {
            Picture during = stage_hurried_picture(stage);
            ck_assert_int_le(picture_differences(&before, &during, 6), PIXELS / 500);
            picture_free(&during);
        } while (!renderer_settled(stage->renderer));
        ck_assert(near == (renderer_stats(stage->renderer).near_faces == faces));
    }
    picture_free(&before);
    stage_destroy(stage);
}

TEST(an_edit_is_in_the_very_next_frame_with_its_ambient_occlusion)
{
    Stage *stage = open_field();
    stage->frame.camera.pitch = -45;
    Picture before = stage_picture(stage);
    stage_fill(stage, (VoxelBox){{-2, GROUND, 3}, {2, GROUND, 3}}, MATERIAL_BRICK);
    Picture after = stage_hurried_picture(stage);
    Point foot = {0.5, GROUND, 4.08}, open = {0.5, GROUND, 4.9};
    ck_assert_double_lt(brightness_at(stage, &after, foot),
                        0.85 * brightness_at(stage, &before, foot));
    ck_assert_double_eq_tol(brightness_at(stage, &after, open), brightness_at(stage, &before, open),
                            1);
    ck_assert_int_eq(changes_from(stage, &after, 0), 0);
    picture_free(&before);
    picture_free(&after);
    stage_destroy(stage);
}

TEST(ground_is_the_same_colour_with_its_texture_and_beyond_it)
{
    Stage *stage = open_field();
    stage->options.debug_view = DEBUG_VIEW_HOLES; // no fog
    stage->frame.camera = (Camera){{0, GROUND + 6, 0}, 0, -90, 70};
    Picture near = stage_picture(stage);
    stage_jump(stage, (Point){0, GROUND + 110, 0});
    stage->frame.camera.fov = 10;
    Picture far = stage_picture(stage);
    ck_assert_int_gt(picture_differences(&near, &far, 4), PIXELS / 4);
    ck_assert_double_eq_tol(brightness(&near, 0, 0, WIDTH, HEIGHT),
                            brightness(&far, 0, 0, WIDTH, HEIGHT), 1.5);
    picture_free(&near);
    picture_free(&far);
    stage_destroy(stage);
}

static int shimmer(Stage *stage)
{
    Picture before = stage_picture(stage);
    stage->frame.camera.eye.x += 0.04;
    int changes = changes_from(stage, &before, 5);
    picture_free(&before);
    return changes;
}

TEST(distant_ground_shimmers_less_with_mipmaps)
{
    Stage *stage = open_field();
    stage->options.rich_shading = true;
    stage->frame.camera = (Camera){{0, GROUND + 25, 0}, 0, -90, 70};
    int with = shimmer(stage);
    stage->options.mipmaps = false;
    int without = shimmer(stage);
    ck_assert_int_gt(without, PIXELS / 20);
    ck_assert_int_lt(with, without / 4);
    stage_destroy(stage);
}

// Of the pixels where plants stand against the magenta sky, how many are partly covered.
static double soft_share(Stage *stage)
{
    Picture picture = stage_picture(stage);
    int plant = 0, soft = 0;
    for (int i = 0; i < PIXELS / 2 - WIDTH; i++) {
        int blue = picture.rgb[3 * i + 2];
        plant += blue < 255;
        soft += blue < 255 && blue > 110;
    }
    picture_free(&picture);
    ck_assert_int_gt(plant, 500);
    return (double)soft / plant;
}

TEST(foliage_has_smoother_edges_with_alpha_to_coverage)
{
    Stage *stage = open_field();
    stage->options.scenery = true;
    stage->options.msaa = 4;
    stage->options.rich_shading = true;
    stage->options.debug_view = DEBUG_VIEW_HOLES;
    stage->frame.camera = (Camera){{0, GROUND + 0.2, 0}, 0, 0, 30};
    double cut_out = soft_share(stage);
    stage->options.alpha_to_coverage = true;
    ck_assert_double_gt(soft_share(stage), 2 * cut_out + 0.05);
    stage_destroy(stage);
}

// Checks that the picture has changed, and counts the depths that have.
static int depth_changes(Stage *stage, Picture *picture)
{
    Picture after = stage_picture(stage);
    ck_assert_int_gt(picture_differences(picture, &after, 6), 20);
    int changes = 0;
    for (int i = 0; i < PIXELS; i++)
        changes += fabsf(1 / after.depths[i] - 1 / picture->depths[i]) > 1e-4F;
    picture_free(picture);
    *picture = after;
    return changes;
}

TEST(opaque_and_cut_out_passes_write_depth_and_blended_ones_do_not)
{
    Stage *stage = open_field();
    Picture picture = stage_picture(stage);
    ck_assert(isinf(picture.depths[0]) && isfinite(picture.depths[PIXELS - 1]));

    stage_fill(stage, (VoxelBox){{2, GROUND, 0}, {3, GROUND, 1}}, MATERIAL_WATER);
    ck_assert_int_eq(depth_changes(stage, &picture), 0);
    stage->frame.target = &(VoxelPos){0, GROUND - 1, 2};
    ck_assert_int_eq(depth_changes(stage, &picture), 0);
    Figure figures[2] = {{.id = 1, .position = {0, GROUND + 40, -900}},
                         {.id = 2, .position = {-2, GROUND, 0}}};
    stage->frame.figures = figures;
    stage->frame.figure_count = 1;
    ck_assert_int_eq(depth_changes(stage, &picture), 0);

    stage->frame.figure_count = 2;
    ck_assert_int_gt(depth_changes(stage, &picture), 100);
    stage->options.scenery = true;
    ck_assert_int_gt(depth_changes(stage, &picture), 100);
    picture_free(&picture);
    stage_destroy(stage);
}

TEST(figures_walk_and_are_culled_on_their_own)
{
    Stage *stage = open_field();
    Figure figures[2] = {{.id = 1, .position = {0, GROUND, 3}, .yaw = 90},
                         {.id = 2, .position = {0, GROUND, 12}}};
    stage->frame.figures = figures;
    stage->frame.figure_count = 2;
    stage->options.debug_view = DEBUG_VIEW_HOLES; // no clouds to drift
    for (int moving = 0; moving < 2; moving++) {
        figures[0].speed = (float)(moving * BODY_RUN_SPEED);
        Picture before = stage_picture(stage);
        stage->frame.seconds += 0.14;
        int changes = changes_from(stage, &before, 6);
        ck_assert(moving ? changes > 50 : changes == 0);
        picture_free(&before);
    }
    ck_assert_uint_eq(renderer_stats(stage->renderer).figures_drawn, 1);
    float x, y;
    ck_assert(!renderer_project(stage->renderer, figures[1].position, &x, &y));
    stage_destroy(stage);
}

TEST(a_culled_chunks_scenery_is_not_drawn)
{
    Stage *stage = open_field();
    stage->options.scenery = true;
    for (int pitch = -90; pitch <= 90; pitch += 180) {
        stage->frame.camera = (Camera){{16, GROUND + 12, 16}, 0, pitch, 30};
        Picture picture = stage_picture(stage);
        ck_assert((renderer_stats(stage->renderer).scenery_drawn > 0) == (pitch < 0));
        picture_free(&picture);
    }
    stage_destroy(stage);
}

TEST(nights_are_dark_and_playable)
{
    Stage *stage = open_field();
    double noon = 0;
    for (int hour = 12; hour < 36; hour++) {
        stage->frame.time_of_day = hour % 24 / 24.0;
        Picture picture = stage_picture(stage);
        double ground = brightness(&picture, 0, HEIGHT / 2, WIDTH, HEIGHT / 2);
        noon = hour == 12 ? ground : noon;
        ck_assert_double_gt(ground, 0.25 * noon);
        ck_assert(hour != 24 || ground < 0.45 * noon);
        picture_free(&picture);
    }
    stage_destroy(stage);
}

TEST(a_wall_casts_its_shadow_away_from_the_sun)
{
    Stage *stage = open_field();
    stage->options.rich_shading = true;
    stage->frame.camera.pitch = -40;
    stage_fill(stage, (VoxelBox){{0, GROUND, -2}, {0, GROUND + 2, 3}}, MATERIAL_BRICK);
    for (int afternoon = 0; afternoon < 2; afternoon++) {
        stage->frame.time_of_day = afternoon ? 0.68 : 0.32;
        Picture picture = stage_picture(stage);
        double west = brightness_at(stage, &picture, (Point){-2, GROUND, 1});
        double east = brightness_at(stage, &picture, (Point){3, GROUND, 1});
        ck_assert_double_lt(afternoon ? east : west, 0.85 * (afternoon ? west : east));
        picture_free(&picture);
    }
    stage_destroy(stage);
}

TEST(size_and_msaa_change_while_running_and_overdraw_is_counted)
{
    Stage *stage = open_field();
    stage->options.count_overdraw = true;
    for (int step = 0; step < 3; step++) {
        stage->options.width = 101 + 33 * step;
        stage->options.msaa = step == 1 ? 1000 : 0;
        Picture picture = stage_picture(stage);
        int samples = renderer_options(stage->renderer)->msaa;
        ck_assert(step == 1 ? samples > 1 && samples <= 32 : samples == 0);
        ck_assert_double_eq_tol(renderer_stats(stage->renderer).overdraw, 1.05, 0.06);
        ck_assert_int_gt(picture_at(&picture, picture.width - 1, HEIGHT - 1)[1], 100);
        picture_free(&picture);
    }
    stage_destroy(stage);
}
