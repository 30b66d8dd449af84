// Far lights in the picture. Each is judged by what it adds to the same picture without it.
#include "tests/support/stage.h"
#include "tests/support/test.h"

#include <math.h>

enum {
    WIDTH = 160,
    HEIGHT = 90,
    RED = 0xFF3024,
};

// Rough ground, which no coarse cell gets right, with a hill 7.5 km north of the origin.
static double rough(double x, double z)
{
    return 40 + 9 * sin(x / 31) * sin(z / 47) +
           700 * exp(-(pow(x - 2000, 2) + pow(z + 7000, 2)) / 3e5);
}

static Landform land = {rough, MATERIAL_GRASS, 0, 0};

static Stage *night_stage(RendererKind kind)
{
    Stage *stage = stage_create(stage_ground(&land), view_doubling(1, 2, 10240), WIDTH, HEIGHT);
    renderer_destroy(stage->renderer);
    stage->options.renderer = kind;
    stage->renderer = renderer_create(&stage->options, &(Error){0});
    stage->frame.time_of_day = 0;
    stage->frame.camera.fov = 70;
    stage_jump(stage, (Point){0, 400, 0});
    return stage;
}

static Light lamp_on_the_ground(double x, double z)
{
    return (Light){{(int32_t)(x * LIGHT_UNITS), (int32_t)((rough(x, z) + 0.5) * LIGHT_UNITS),
                    (int32_t)(z * LIGHT_UNITS)},
                   RED,
                   LIGHT_LAMP_POWER,
                   0};
}

// The red that they add, over all pixels.
static int added_red(Stage *stage, Light *lights, size_t count)
{
    HeldLights held = {.lights = {lights, count, count}, .until = INFINITY};
    stage->frame.lights = &(FarLights){.squares = {&held, 1, 1}};
    Picture lit = stage_picture(stage);
    stage->frame.lights = NULL;
    Picture dark = stage_picture(stage);
    int sum = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        sum += lit.rgb[3 * i] - dark.rgb[3 * i];
    picture_free(&lit);
    picture_free(&dark);
    return sum;
}

TEST_LOOP(coarse_cells_swallow_no_lamp_and_a_hill_hides_one, 3)
{
    Stage *stage = night_stage(_i == 2 ? RENDERER_TRACE : RENDERER_RASTER);
    stage->options.msaa = _i == 1 ? 4 : 0;
    for (int i = 0; i < 6; i++) {
        Light lamp = lamp_on_the_ground(-3000 + i * 417, -8000 - i * 211);
        REQUIRE(added_red(stage, &lamp, 1) > 400, "lamp %d is lost", i);
    }
    Light hidden = lamp_on_the_ground(2300, -8050);
    ck_assert_int_eq(added_red(stage, &hidden, 1), 0);
    stage_destroy(stage);
}

TEST(a_lamp_holds_steady_as_the_camera_turns_and_is_out_by_day)
{
    Stage *stage = night_stage(RENDERER_RASTER);
    Light lamp = lamp_on_the_ground(-500, -8000);
    int least = INT32_MAX, most = 0;
    for (int step = 0; step < 8; step++) {
        stage->frame.camera.yaw = step * 0.13;
        stage->frame.camera.pitch = step * 0.17;
        int red = added_red(stage, &lamp, 1);
        least = MIN(least, red);
        most = MAX(most, red);
    }
    ck_assert_msg(least > most * 0.9, "from %d to %d", least, most);
    stage->frame.time_of_day = 0.5;
    ck_assert_int_eq(added_red(stage, &lamp, 1), 0);
    stage_destroy(stage);
}

TEST(lamps_look_the_same_merged_as_apart)
{
    Stage *stage = night_stage(RENDERER_RASTER);
    Light apart[4], merged = lamp_on_the_ground(-500, -8000);
    for (int i = 0; i < 4; i++) {
        apart[i] = merged;
        apart[i].place[0] += (2 * i - 3) * 2 * LIGHT_UNITS;
    }
    merged.power *= 4;
    int one = added_red(stage, &merged, 1);
    ck_assert_int_gt(one, added_red(stage, apart, 1) * 3 / 2);
    ck_assert_int_lt(abs(added_red(stage, apart, 4) - one), one / 10);
    stage_destroy(stage);
}
