// What was dug, poured, built and lit, from afar, with the real programs on seed 1.
#include "common/image.h"
#include "tests/support/bot.h"
#include "tests/support/test.h"

#include <math.h>

static TestServer server;
static Process *bot;

// Without builds sent finer, the coarse cells themselves are on trial.
static void start(void)
{
    server = test_server_start(ARGS("--set=max_build_chunks=0"));
    bot = bot_start(server.address, "builder", ARGS("--quality=low", "--reach=20000"));
}

static void finish(void)
{
    process_finish(bot, 0);
    test_server_stop(&server);
}

static void look_from(int x, int y, int z)
{
    bot_do(bot, "tp %d %d %d", x, y, z);
    bot_do(bot, "wait");
}

TEST_LOOP(nothing_hangs_in_a_cleared_box, 2)
{
    static const VoxelBox boxes[] = {{{325355, 0, -198137}, {325475, 250, -198017}},    // caves
                                     {{326190, 360, -198500}, {326440, 700, -198250}}}; // a wood
    VoxelBox box = boxes[_i];
    start();
    bot_do(bot, "fill %d %d %d %d %d %d air", box.min.x, box.min.y, box.min.z, box.max.x, box.max.y,
           box.max.z);
    for (int distance = 100; distance <= 1600; distance *= 2) {
        look_from(box.min.x + 60, box.min.y + 60, box.max.z + distance - 160);
        for (int i = 0; i < 144; i++) {
            int x = box.min.x + (box.max.x - box.min.x) * (i % 12) / 11;
            int z = box.min.z + (box.max.z - box.min.z) * (i / 12) / 11;
            const char *ground = bot_do(bot, "ground %d %d", x, z);
            int cell = 1 << (int)json_number(ground, "level");
            bool inside = (x & -cell) >= box.min.x && (x | (cell - 1)) <= box.max.x &&
                          (z & -cell) >= box.min.z && (z | (cell - 1)) <= box.max.z;
            REQUIRE(!inside || json_number(ground, "y") <= box.min.y + cell / 16.0,
                    "%d,%d from %d m: %s", x, z, distance, ground);
        }
    }
    finish();
}

TEST(a_lake_stays_water_while_it_is_wider_than_a_cell)
{
    start();
    bot_do(bot, "fill 325000 80 -197200 325255 100 -196945 sand");
    bot_do(bot, "fill 325010 100 -197190 325245 100 -196955 water");
    for (int distance = 150; distance < 12000; distance *= 2) {
        look_from(325128, 120, -197072 + distance);
        const char *ground = bot_do(bot, "ground 325128 -197072");
        ck_assert_msg(json_text_is(ground, "material", "water"), "%d m: %s", distance, ground);
    }
    finish();
}

TEST(a_tower_at_the_top_of_the_world_keeps_its_height)
{
    start();
    bot_do(bot, "fill 5 1900 5 20 2030 20 marble");
    for (int distance = 8000; distance <= 16000; distance *= 2) {
        look_from(distance, 100, 0);
        const char *ground = bot_do(bot, "ground 12 12");
        ck_assert_double_ge(json_number(ground, "level"), 6);
        ck_assert_double_le(fabs(json_number(ground, "y") - 2031), 8);
        for (int y = 1935; y < 2030; y += 30)
            ck_assert(bot_sees(bot, (VoxelPos){12, y, 12}, "marble"));
    }
    finish();
}

typedef struct {
    int red, green, blue;
} Glowing;

static bool stands_out(int channel, int other, int third)
{
    return channel > 110 && channel > 2 * MAX(other, third) - 60;
}

// Pixels of each colour in a picture taken at midnight.
static Glowing photograph(const char *position, const char *look, const char *reach)
{
    static Outcome outcome;
    const char *program = PROGRAM("farfield");
    process_run(ARGS(program, server.address, "--quality=low", "--time=00:00", "--size=480x270",
                     position, look, reach, "--screenshot=night.png"),
                NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%.1500s", outcome.log);
    Image image;
    ck_assert(image_read_png(&image, "night.png", &(Error){0}));
    Glowing found = {0};
    for (int i = 0; i < image.width * image.height; i++) {
        const uint8_t *rgb = image_pixel(&image, i % image.width, i / image.width);
        found.red += stands_out(rgb[0], rgb[1], rgb[2]);
        found.green += stands_out(rgb[1], rgb[0], rgb[2]);
        found.blue += rgb[2] > 170 && stands_out(rgb[2], rgb[0], rgb[1]);
    }
    image_free(&image);
    return found;
}

// On three islands in the open sea: red in the open, green behind a hill, and blue buried.
TEST(a_lamp_shows_from_8_km_as_it_is_placed_and_not_from_behind_a_hill_nor_buried)
{
    start();
    look_from(0, 60, 8000);
    for (int x = -600; x <= 600; x += 600)
        bot_do(bot, "fill %d 0 -20 %d 9 20 sand", x - 20, x + 20);
    bot_do(bot, "fill -250 0 400 250 250 405 stone");
    bot_do(bot, "set 0 10 0 lamp_green");
    bot_do(bot, "set 600 7 0 lamp_blue");
    ck_assert_int_eq((int)json_number(bot_do(bot, "wait"), "lights"), 1);
    bot_do(bot, "set -600 10 0 lamp_red");
    ck_assert_int_eq((int)json_number(bot_do(bot, "wait"), "lights"), 2);

    Glowing front = photograph("--pos=0,60,8000", "--look=0,0", "--reach=10240");
    ck_assert_msg(front.red > 0 && !front.green && !front.blue, "%d, %d, %d", front.red,
                  front.green, front.blue);
    Glowing back = photograph("--pos=0,60,-8000", "--look=180,0", "--reach=8192");
    ck_assert_msg(back.red > 0 && back.green > 0 && !back.blue, "%d, %d, %d", back.red, back.green,
                  back.blue);
    finish();
}
