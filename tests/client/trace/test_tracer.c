// The tracer's pictures, beside the raster's and against geometry.
#include "tests/support/land.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

#include <math.h>

enum {
    WIDTH = 96,
    HEIGHT = 54,
    PIXELS = WIDTH * HEIGHT,
};

static void generate(void *context, ChunkPos pos, Chunk *chunk)
{
    sampler_chunk(((TestLand *)context)->sampler, pos, chunk);
}

static Picture picture_by(Stage *stage, RendererKind renderer)
{
    stage->options.renderer = renderer;
    return stage_picture(stage);
}

static RayCounts total_rays(const Stage *stage)
{
    RenderStats stats = renderer_stats(stage->renderer);
    RayCounts total = {0};
    for (int level = 0; level < LEVEL_COUNT; level++) {
        total.steps += stats.levels[level].rays.steps;
        total.hits += stats.levels[level].rays.hits;
        total.budget_misses += stats.levels[level].rays.budget_misses;
    }
    return total;
}

static size_t mesh_bytes(const Stage *stage)
{
    RenderStats stats = renderer_stats(stage->renderer);
    size_t bytes = 0;
    for (int level = 0; level < LEVEL_COUNT; level++)
        bytes += stats.levels[level].bytes;
    return bytes + stats.near_faces;
}

static void compare_renderers(Stage *stage)
{
    Picture raster = picture_by(stage, RENDERER_RASTER);
    ck_assert(mesh_bytes(stage) > 0 && renderer_stats(stage->renderer).pool.bytes == 0);
    Picture traced = picture_by(stage, RENDERER_TRACE);
    ck_assert(mesh_bytes(stage) == 0 && renderer_stats(stage->renderer).pool.bytes > 0);
    int land = 0, same_kind = 0, same_depth = 0;
    for (int i = 0; i < PIXELS; i++) {
        land += isfinite(traced.depths[i]);
        same_kind += isfinite(raster.depths[i]) == isfinite(traced.depths[i]);
        same_depth += fabsf(traced.depths[i] / raster.depths[i] - 1) < 0.02F;
    }
    ck_assert(land > PIXELS / 10 && land < PIXELS * 9 / 10);
    ck_assert_int_ge(same_kind, PIXELS * 99 / 100);
    ck_assert_int_ge(same_depth, land * 95 / 100);
    ck_assert_uint_eq(total_rays(stage).hits, (size_t)land);
    picture_free(&raster);
    picture_free(&traced);
}

// One test, because the driver takes longer over the shader than over all the rays.
TEST(on_ten_seeds_spawns_no_ray_runs_out_and_on_three_the_raster_sees_the_same_land)
{
    TestLand land;
    Stage *stage =
        stage_create((StageLand){generate, &land}, view_doubling(0, 2, 16384), WIDTH, HEIGHT);
    stage->options.debug_view = DEBUG_VIEW_HOLES;
    stage->options.count_rays = true;
    for (int seed = 1; seed <= 10; seed++) { // whose spawns are too far apart to share a chunk
        land = test_land_create(seed);
        Spawn spawn = generator_find_spawn(land.generator);
        stage->frame.camera.yaw = spawn.yaw;
        stage_jump(stage,
                   (Point){spawn.position.x, spawn.position.y + BODY_EYE_HEIGHT, spawn.position.z});
        if (seed <= 3)
            compare_renderers(stage);
        for (int turn = 0; turn < 4; turn++) {
            stage->frame.camera.yaw += 90;
            Picture picture = stage_picture(stage);
            ck_assert(total_rays(stage).steps >= PIXELS && total_rays(stage).budget_misses == 0);
            picture_free(&picture);
        }
        test_land_destroy(&land);
    }
    stage_destroy(stage);
}

// A plain at 1 m, with a pond to the north of z = -8.
static double pond(double x, double z)
{
    return z < -8 && z > -40 && fabs(x) < 30 ? -6 : 1;
}

static Landform ground = {pond, MATERIAL_SAND, 0, 0};

static Stage *open_stage(void)
{
    Stage *stage = stage_create(stage_ground(&ground), view_doubling(1, 2, 256), WIDTH, HEIGHT);
    stage->options.renderer = RENDERER_TRACE;
    stage->options.count_rays = true;
    stage->options.scenery = false;
    stage_jump(stage, (Point){0.5, 5, 8});
    return stage;
}

// What is seen at a point, in a new picture.
static void colour_at(Stage *stage, Point point, uint8_t colour[3])
{
    Picture picture = stage_picture(stage);
    float x, y;
    ck_assert(renderer_project(stage->renderer, point, &x, &y) && x < WIDTH && y < HEIGHT);
    memcpy(colour, picture_at(&picture, (int)x, (int)y), 3);
    picture_free(&picture);
}

static void check_shadow(Stage *stage)
{
    // The noon sun is in the south, and 59 degrees high.
    const Point shaded = {0.5, 1, -3};
    uint8_t lit[3], dark[3];
    colour_at(stage, shaded, lit);
    stage_fill(stage, (VoxelBox){{-2, 20, 7}, {2, 20, 11}}, MATERIAL_STONE);
    colour_at(stage, shaded, dark);
    ck_assert_int_lt(dark[0], lit[0] * 3 / 4);
}

static void check_reflection(Stage *stage)
{
    uint8_t before[3], after[3];
    const Point image = {0.5, -4, -42};
    colour_at(stage, image, before);
    stage_fill(stage, (VoxelBox){{-4, 1, -42}, {4, 8, -42}}, MATERIAL_FIRST_COLOUR + 10); // red
    colour_at(stage, image, after);
    ck_assert_int_gt(after[0] - after[2], before[0] - before[2] + 20);
}

static void check_glass(Stage *stage)
{
    uint8_t open[3], behind[3];
    const Point sand = {8, 1, -4};
    colour_at(stage, sand, open);
    stage_fill(stage, (VoxelBox){{2, 1, 3}, {5, 5, 3}}, MATERIAL_GLASS_BLUE);
    colour_at(stage, sand, behind);
    ck_assert_int_lt(behind[0], open[0] - 20);
    ck_assert_int_gt(behind[2], open[2] / 2);
}

static void check_tiny_budget(Stage *stage)
{
    stage->options.step_budgets[0] = 2;
    Picture picture = stage_picture(stage);
    RenderStats stats = renderer_stats(stage->renderer);
    ck_assert_uint_gt(stats.levels[0].rays.budget_misses, PIXELS / 4);
    ck_assert_uint_le(stats.levels[0].rays.steps, (size_t)2 * PIXELS);
    ck_assert_uint_eq(stats.levels[1].rays.budget_misses, 0);
    const uint8_t *fog = picture_at(&picture, WIDTH / 2, HEIGHT * 6 / 10);
    ck_assert(fog[2] > fog[0] && fog[0] > 150);
    picture_free(&picture);
    stage->options.step_budgets[0] = DEFAULT_STEP_BUDGET;
}

static void check_render_scale(Stage *stage)
{
    Picture whole = stage_picture(stage);
    size_t hits = total_rays(stage).hits;
    stage->options.render_scale = 0.5F;
    Picture half = stage_picture(stage);
    ck_assert_double_eq_tol((double)total_rays(stage).hits / (double)hits, 0.25, 0.02);
    ck_assert_int_lt(picture_differences(&whole, &half, 40), PIXELS / 10);
    picture_free(&whole);
    picture_free(&half);
}

TEST(edits_show_with_shadows_reflections_and_glass_and_the_settings_do_as_they_say)
{
    Stage *stage = open_stage();
    check_shadow(stage);
    check_reflection(stage);
    check_glass(stage);
    check_tiny_budget(stage);
    check_render_scale(stage);
    stage_destroy(stage);
}

TEST(with_a_full_pool_all_that_is_drawn_is_true_land)
{
    TestLand land = test_land_create(2);
    Spawn spawn = generator_find_spawn(land.generator);
    Stage *stage =
        stage_create((StageLand){generate, &land}, view_doubling(0, 2, 512), WIDTH, HEIGHT);
    stage->options.debug_view = DEBUG_VIEW_HOLES;
    stage->frame.camera.pitch = -60;
    stage_jump(stage, (Point){spawn.position.x, spawn.position.y + 60, spawn.position.z});
    Picture whole = picture_by(stage, RENDERER_TRACE);
    ck_assert_uint_eq(renderer_stats(stage->renderer).pool.chunks_left_out, 0);
    stage->options.pool_bytes = MIB / 2;
    Picture part = stage_picture(stage);
    PoolStats pool = renderer_stats(stage->renderer).pool;
    ck_assert(pool.chunks_left_out > 0 && pool.bricks > 0 && pool.bytes <= MIB / 2);
    int changed = 0;
    for (int i = 0; i < PIXELS; i++) {
        REQUIRE(part.depths[i] >= whole.depths[i] * 0.999F, "there is land where none should be");
        changed += part.depths[i] > whole.depths[i] * 1.001F;
    }
    ck_assert_int_gt(changed, 0);
    picture_free(&whole);
    picture_free(&part);
    stage_destroy(stage);
    test_land_destroy(&land);
}
