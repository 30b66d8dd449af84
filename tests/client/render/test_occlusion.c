// The quad culler, on generated land: whatever it leaves out or paints itself, the picture is the
// one that the driver draws with everything in.
#include "common/point.h"
#include "common/random.h"
#include "tests/support/land.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

#include <math.h>

enum {
    WIDTH = 322, // not a whole number of the coverage's strips
    HEIGHT = 182,
    PIXELS = WIDTH * HEIGHT,
    // Quads overlap by a sliver, in which either may show, and the quad culler has an order of its
    // own.
    MOST_SEAM_PIXELS = PIXELS / 500,
    // A texel or a mipmap may give way to the next a pixel sooner.
    MOST_TEXEL_PIXELS = PIXELS / 35,
    TEXTURE_RANGE = 56, // metres
    // The driver moves a corner by up to 1/512 of a pixel, and so an edge may pass a centre.
    PIXELS_TO_A_STRAY = 4000,
    TOLERANCE = 2,     // between light at each pixel and at nine points of a face
    SKY_TOLERANCE = 6, // between the sky at each pixel and fog at each corner
};

typedef struct {
    TestLand world;
    Stage *stage;
    size_t culled, whole; // triangles
    int pictures;
    int strays; // pixels that show another surface
} Trial;

static void build(void *context, ChunkPos pos, Chunk *chunk)
{
    sampler_chunk(context, pos, chunk);
}

static Trial trial_begin(int64_t seed)
{
    Trial trial = {.world = test_land_create(seed)};
    trial.stage = stage_create((StageLand){build, trial.world.sampler}, view_doubling(2, 2, 512),
                               WIDTH, HEIGHT);
    trial.stage->options.scenery = false;
    return trial;
}

static void trial_end(Trial *trial)
{
    ck_assert_int_le(trial->strays, trial->pictures * PIXELS / PIXELS_TO_A_STRAY);
    stage_destroy(trial->stage);
    test_land_destroy(&trial->world);
}

// The sliver is under a tenth of a cell wide, and no coarse cell here is nearer than 32 of its own.
static bool same_surface(float depth, float other)
{
    return depth == other || fabsf(depth - other) < 0.1F * MAX(1, MIN(depth, other) / 32);
}

// Such land may be left out. Fog is worked out at a quad's corners, so its middle may be nearer.
static bool is_lost_in_fog(const Stage *stage, int pixel, float depth)
{
    double step = 2 * tan(stage->frame.camera.fov * M_PI / 360) / HEIGHT;
    int column = pixel % WIDTH, row = pixel / WIDTH;
    double slant = hypot(1, step * hypot(column - WIDTH / 2.0, row - HEIGHT / 2.0));
    return depth * slant > 0.97 * stage->options.fog_end * view_reach(&stage->view);
}

static bool is_on_skyline(const Picture *picture, int pixel)
{
    static const int steps[] = {-1, 1, -WIDTH, WIDTH};
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (isinf(picture->depths[CLAMP(pixel + steps[i], 0, PIXELS - 1)]) !=
            isinf(picture->depths[pixel]))
            return true;
    return false;
}

static void compare(Trial *trial, double yaw, double pitch, double fov)
{
    Stage *stage = trial->stage;
    stage->frame.camera = (Camera){stage->frame.camera.eye, yaw, pitch, fov};
    stage->options.culling = true;
    Picture culled = stage_picture(stage);
    trial->culled += renderer_stats(stage->renderer).triangles;
    stage->options.culling = false;
    Picture whole = stage_picture(stage);
    trial->whole += renderer_stats(stage->renderer).triangles;
    int close_changes = 0, far_changes = 0;
    for (int i = 0; i < PIXELS; i++) {
        int change = colour_distance(&culled.rgb[3 * i], &whole.rgb[3 * i]);
        bool left_out =
            culled.depths[i] > whole.depths[i] && is_lost_in_fog(stage, i, whole.depths[i]);
        int *changes = whole.depths[i] < TEXTURE_RANGE ? &close_changes : &far_changes;
        *changes += change > (left_out ? SKY_TOLERANCE : TOLERANCE);
        if (left_out)
            continue;
        REQUIRE(isinf(culled.depths[i]) == isinf(whole.depths[i]) || is_on_skyline(&whole, i),
                "a hole at %d,%d, looking %g,%g by %g", i % WIDTH, i / WIDTH, yaw, pitch, fov);
        trial->strays += !same_surface(culled.depths[i], whole.depths[i]);
    }
    trial->pictures++;
    ck_assert_int_le(far_changes, MOST_SEAM_PIXELS);
    ck_assert_int_le(close_changes, MOST_TEXEL_PIXELS);
    picture_free(&culled);
    picture_free(&whole);
}

TEST(occlusion_culling_keeps_the_picture_on_the_ground_in_the_air_and_inside_a_hill)
{
    static const double heights[] = {1.6, 1.6, 40.3, -2.7}; // metres above the ground
    static const double times[] = {0.5, 0.27, 0.02, 0.65};
    Trial trial = trial_begin(2);
    Random random = {4};
    Point place = generator_find_spawn(trial.world.generator).position;
    for (size_t i = 0; i < COUNT_OF(heights); i++, place.x -= 37.3) {
        place.y = test_land_top(&trial.world, (int32_t)place.x, (int32_t)place.z, 0).y + heights[i];
        stage_jump(trial.stage, place);
        for (int turn = 0; turn < 4; turn++) {
            trial.stage->frame.time_of_day = times[turn];
            trial.stage->options.mipmaps = turn != 3;
            compare(&trial, 90 * turn + 50 * random_unit(&random), random_between(&random, -45, 15),
                    random_between(&random, 15, 140));
        }
    }
    ck_assert_uint_lt(20 * trial.culled, trial.whole);
    trial_end(&trial);
}

TEST(occlusion_culling_keeps_the_picture_of_single_voxels_through_the_strongest_lens)
{
    Trial trial = trial_begin(2);
    Random random = {5};
    Point place = generator_find_spawn(trial.world.generator).position;
    stage_jump(trial.stage, place);
    trial.stage->options.fog_end = 100;
    for (int turn = 0; turn < 6; turn++) {
        double yaw = 360 * random_unit(&random), pitch = -5 - 25 * random_unit(&random);
        trial.stage->frame.camera.eye =
            point_subtract(place, point_scale(point_from_angles(yaw, pitch), 9000));
        compare(&trial, yaw, pitch, 2.0 * HEIGHT / 1080);
    }
    ck_assert_uint_lt(15 * trial.culled, trial.whole);
    trial_end(&trial);
}

// Every order of chunks turns round at the origin, and level edges fall on rows of pixels.
TEST(occlusion_culling_keeps_the_picture_among_buildings_at_the_origin_looking_along_the_axes)
{
    Trial trial = trial_begin(3); // which has land there
    int32_t y = (int32_t)MAX(test_land_top(&trial.world, 0, 0, 0).y, 0) + 6;
    stage_jump(trial.stage, (Point){0, y, 0});
    stage_fill(trial.stage, (VoxelBox){{-3, y + 1, -3}, {4, y + 1, 2}}, MATERIAL_PLANKS);
    stage_fill(trial.stage, (VoxelBox){{-1, y - 2, -5}, {0, y, -5}}, MATERIAL_BRICK);
    stage_fill(trial.stage, (VoxelBox){{0, y - 1, 0}, {0, y - 1, 0}}, MATERIAL_BRICK);
    stage_fill(trial.stage, (VoxelBox){{-1, y - 1, -9}, {-1, y, -1}}, MATERIAL_BRICK);
    stage_fill(trial.stage, (VoxelBox){{0, y - 1, -3}, {0, y, -3}}, MATERIAL_PLANKS);
    // The second is nearer to a face than the near plane is.
    const Point eyes[] = {{0, y, 0}, {0.03, y + 0.04, -0.02}, {0.9, y + 0.5, 0.8}};
    for (size_t i = 0; i < COUNT_OF(eyes); i++) {
        trial.stage->options.near_adapter = i == 1 ? NEAR_MESHER : NEAR_FRONTIER;
        trial.stage->frame.camera.eye = eyes[i];
        for (int yaw = 0; yaw < 360; yaw += 90)
            compare(&trial, yaw, 0, 90);
        compare(&trial, 0, -90, 70);
    }
    trial_end(&trial);
}

// A far lamp is painted, a near one leaves close land to the driver, and the light's map was made
// before the shading became plain.
TEST(painted_land_has_the_drivers_shade_under_a_roof_and_its_lamps_after_rich_shading)
{
    Trial trial = trial_begin(3);
    Stage *stage = trial.stage;
    int32_t y = (int32_t)MAX(test_land_top(&trial.world, 0, 0, 0).y, 0) + 40;
    stage_jump(stage, (Point){0.5, y + 2.5, 0.5});
    stage_fill(stage, (VoxelBox){{-4, y, -62}, {4, y + 3, -62}}, MATERIAL_BRICK);
    stage_fill(stage, (VoxelBox){{-5, y + 6, -63}, {5, y + 6, -58}}, MATERIAL_PLANKS);
    stage->options.rich_shading = true;
    stage->options.anisotropy = 1;
    Picture rich = stage_picture(stage);
    picture_free(&rich);
    stage->options.rich_shading = false;
    compare(&trial, 0, 0, 20);
    stage_fill(stage, (VoxelBox){{6, y, -62}, {8, y + 3, -62}}, MATERIAL_LAMP);
    stage_fill(stage, (VoxelBox){{-2, y, -14}, {0, y, -12}}, MATERIAL_BRICK);
    stage->frame.hand_lamp = true;
    stage->frame.time_of_day = 0;
    compare(&trial, 0, 0, 30);
    trial_end(&trial);
}
