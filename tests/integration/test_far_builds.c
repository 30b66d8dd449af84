// Builds from far away, with the real programs: what the game draws and what the bot holds, against
// the boxes that were filled.
#include "common/image.h"
#include "common/lens.h"
#include "common/point.h"
#include "tests/support/bot.h"
#include "tests/support/test.h"

#include <stdio.h>

#define YAW 30.0     // so that cells are seen across their corners
#define THINNEST 0.3 // pixels: a thinner deck may fall between a pixel's samples

enum {
    ALLOWED_PIXELS = 2,
    FLOOR = 1900, // of the scene, which hangs in the sky so that only sky is behind it
};

static const VoxelBox scene[] = {
    {{-91, FLOOR, 3}, {-91, FLOOR + 119, 3}},      // a pole
    {{-60, FLOOR, -5}, {-45, FLOOR + 130, 10}},    // a tower
    {{-27, FLOOR, 1}, {-24, FLOOR + 70, 4}},       // a bridge's piers
    {{61, FLOOR, 1}, {64, FLOOR + 70, 4}},         //
    {{-37, FLOOR + 45, 0}, {75, FLOOR + 45, 5}},   // and its deck
    {{99, FLOOR, -9}, {137, FLOOR + 28, 20}},      // a hall
    {{96, FLOOR + 29, -12}, {140, FLOOR + 29, 23}} // and its roof
};

static TestServer server;

static void fill(const VoxelBox *boxes, size_t count)
{
    server = test_server_start(NULL);
    Process *builder = bot_start(server.address, "builder", ARGS("--reach=64"));
    for (const VoxelBox *box = boxes; box < boxes + count; box++)
        bot_do(builder, "fill %d %d %d %d %d %d brick", box->min.x, box->min.y, box->min.z,
               box->max.x, box->max.y, box->max.z);
    process_finish(builder, 0);
}

// True if a ray meets a box that is grown by a margin.
static bool ray_meets(Point from, Point direction, VoxelBox box, double margin)
{
    const double start[] = {from.x, from.y, from.z},
                 step[] = {direction.x, direction.y, direction.z};
    const int32_t min[] = {box.min.x, box.min.y, box.min.z},
                  max[] = {box.max.x, box.max.y, box.max.z};
    double enters = 0, leaves = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        double low = (min[axis] - margin - start[axis]) / step[axis];
        double high = (max[axis] + 1 + margin - start[axis]) / step[axis];
        enters = MAX(enters, MIN(low, high));
        leaves = MIN(leaves, MAX(low, high));
    }
    return enters <= leaves;
}

typedef struct {
    double distance, magnification;
    int width, height;
} Shot;

static Point eye_of(Shot shot)
{
    return point_subtract((Point){20, FLOOR + 60, 0},
                          point_scale(point_from_angles(YAW, 0), shot.distance));
}

static double pixel_angle(Shot shot)
{
    return 1 / (REFERENCE_PIXELS_PER_RADIAN * shot.magnification);
}

// True if any of the scene lies in a pixel; with `plainly`, any that is thick enough to show.
static bool truly_in(Shot shot, int x, int y, bool plainly)
{
    double angle = pixel_angle(shot), metres = angle * shot.distance;
    Point aside = point_scale(point_from_angles(YAW + 90, 0), (x + 0.5 - shot.width / 2.0) * angle);
    aside.y = (shot.height / 2.0 - y - 0.5) * angle;
    Point direction = point_add(point_from_angles(YAW, 0), aside);
    for (const VoxelBox *box = scene; box < scene + COUNT_OF(scene); box++)
        if ((!plainly || box->max.y + 1 - box->min.y >= THINNEST * metres) &&
            ray_meets(eye_of(shot), direction, *box, metres / 2))
            return true;
    return false;
}

static bool drawn_in(const Image *image, int x, int y)
{
    return memcmp(image_pixel(image, x, y), "\xFF\x00\xFF", IMAGE_CHANNELS) != 0;
}

// A part of the reference picture at `high`, magnified.
static Image take(Shot shot)
{
    static Outcome outcome;
    char size[32], fov[32], position[96], look[32];
    Point eye = eye_of(shot);
    snprintf(size, sizeof size, "--size=%dx%d", shot.width, shot.height);
    snprintf(fov, sizeof fov, "--fov=%.6f", atan(pixel_angle(shot) * shot.height / 2) * 360 / M_PI);
    snprintf(position, sizeof position, "--pos=%.3f,%.3f,%.3f", eye.x, eye.y, eye.z);
    snprintf(look, sizeof look, "--look=%g,0", YAW);
    const char *program = PROGRAM("farfield");
    process_run(ARGS(program, server.address, "--quality=high", "--set=rich_shading=off",
                     "--set=anisotropy=1", shot.distance < 8000 ? "--reach=6144" : "--reach=12288",
                     size, fov, position, look, "--debug-view=holes", "--screenshot=far.png"),
                NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%.1500s", outcome.log);
    Image image;
    Error error;
    ck_assert_msg(image_read_png(&image, "far.png", &error), "%s", error.message);
    return image;
}

static void judge_pixel(Shot shot, const Image *image, int x, int y)
{
    bool drawn = drawn_in(image, x, y);
    if (!drawn && !truly_in(shot, x, y, true))
        return;
    for (int down = -ALLOWED_PIXELS; down <= ALLOWED_PIXELS; down++)
        for (int right = -ALLOWED_PIXELS; right <= ALLOWED_PIXELS; right++)
            if (drawn ? truly_in(shot, x + right, y + down, false)
                      : drawn_in(image, x + right, y + down))
                return;
    ck_abort_msg("from %.0f m at %gx, pixel %d,%d is %s", shot.distance, shot.magnification, x, y,
                 drawn ? "drawn far from anything built" : "built, and nothing is drawn near it");
}

static const Shot shots[] = {
    {1000, 1, 240, 120}, {4000, 1, 80, 40},    {12000, 1, 40, 20},
    {1000, 3, 640, 340}, {4000, 10, 520, 300}, {12000, 30, 520, 420},
};

TEST_LOOP(poles_decks_and_halls_are_drawn_within_2_px_of_their_outline, COUNT_OF(shots))
{
    fill(scene, COUNT_OF(scene));
    Image image = take(shots[_i]);
    int drawn = 0;
    for (int y = ALLOWED_PIXELS; y < image.height - ALLOWED_PIXELS; y++) {
        for (int x = ALLOWED_PIXELS; x < image.width - ALLOWED_PIXELS; x++) {
            judge_pixel(shots[_i], &image, x, y);
            drawn += drawn_in(&image, x, y);
        }
    }
    ck_assert_int_gt(drawn, 10);
    image_free(&image);
    test_server_stop(&server);
}

static Process *start_viewer(const char *quality, int metres_east)
{
    Process *viewer = bot_start(server.address, "viewer", ARGS(quality, "--reach=20000"));
    bot_do(viewer, "tp %d 1950 0", metres_east);
    bot_do(viewer, "wait");
    return viewer;
}

static void stop(Process *viewer)
{
    process_finish(viewer, 0);
    test_server_stop(&server);
}

// Of the reference picture at `high`.
static int metres_allowed(int distance)
{
    return (int)ceil(ALLOWED_PIXELS * distance / REFERENCE_PIXELS_PER_RADIAN);
}

TEST_LOOP(a_tower_keeps_its_outline_from_8_and_16_km, 2)
{
    fill(&(VoxelBox){{3, 1899, 3}, {18, 2029, 18}}, 1);
    int distance = 8000 << _i, allowed = 2 * metres_allowed(distance); // `low` is half as fine
    Process *viewer = start_viewer("--quality=low", distance);
    ck_assert_double_eq_tol(json_number(bot_do(viewer, "ground 10 10"), "y"), 2030, allowed);
    for (int y = 1910; y < 2030; y += 10) {
        ck_assert(bot_sees(viewer, (VoxelPos){10, y, 10}, "brick"));
        ck_assert(bot_sees(viewer, (VoxelPos){10, y, 19 + allowed}, "air"));
        ck_assert(bot_sees(viewer, (VoxelPos){10, y, 2 - allowed}, "air"));
    }
    ck_assert(bot_sees(viewer, (VoxelPos){10, 1898 - allowed, 10}, "air"));
    stop(viewer);
}

TEST(from_8_km_a_pole_is_thin_and_a_deck_no_wall_and_in_a_lens_both_are_exact)
{
    const VoxelBox boxes[] = {{{1, 1900, 1}, {1, 2019, 1}}, {{0, 1950, 100}, {5, 1950, 220}}};
    fill(boxes, COUNT_OF(boxes));
    Process *viewer = start_viewer("--quality=high", 8000);
    for (int pass = 0; pass < 2; pass++) {
        int allowed = pass == 0 ? metres_allowed(8000) : 1;
        ck_assert(bot_sees(viewer, (VoxelPos){1, 1960, 1}, "brick"));
        ck_assert(bot_sees(viewer, (VoxelPos){2, 1950, 160}, "brick"));
        for (int off = -allowed; off <= allowed; off += 2 * allowed) {
            ck_assert(bot_sees(viewer, (VoxelPos){1, 1960, 1 + off}, "air"));
            ck_assert(bot_sees(viewer, (VoxelPos){2, 1950 + off, 160}, "air"));
        }
        bot_do(viewer, "look 270 0 2");
    }
    bot_do(viewer, "look 270 0");
    ck_assert_double_ge(json_number(bot_do(viewer, "get 1 1960 1"), "level"), 3);
    ck_assert_double_eq(json_number(bot_do(viewer, "where"), "yaw"), 270);
    stop(viewer);
}

TEST(the_server_caps_the_lens_and_the_builds)
{
    server = test_server_start(ARGS("--set", "max_lens_chunks=21", "--set", "max_build_chunks=0"));
    Process *viewer = start_viewer("--quality=low", 8000);
    double level = json_number(bot_do(viewer, "get 1 1960 1"), "level");
    bot_do(viewer, "fill 0 1900 0 20 2000 20 brick");
    ck_assert_double_eq(json_number(bot_do(viewer, "get 1 1960 1"), "level"), level);
    bot_do(viewer, "look 270 0 2");
    double in_lens = json_number(bot_do(viewer, "get 1 1960 1"), "level");
    ck_assert(in_lens < level && in_lens > 0);
    ASSERT_CONTAINS(bot_try(viewer, "look 0 91"), "PITCH must be from -90 to 90");
    ASSERT_CONTAINS(bot_try(viewer, "look 0 0 0"), "FOV must be from");
    ASSERT_CONTAINS(bot_try(viewer, "look 0"), "usage: look YAW PITCH [FOV]");
    ck_assert_int_eq(process_finish(viewer, 0), 1);
    test_server_stop(&server);
}
