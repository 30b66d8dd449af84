// The real client's picture of a real server's land, through llvmpipe.
#include "common/image.h"
#include "tests/support/process.h"
#include "tests/support/test.h"

static double magenta_share(const TestServer *server, const char *look)
{
    static Outcome outcome;
    const char *program = PROGRAM("farfield");
    process_run(ARGS(program, server->address, "--name", "viewer", "--quality", "low", "--size",
                     "480x270", "--fov", "60", "--look", look, "--debug-view", "holes",
                     "--screenshot", "holes.png"),
                NULL, &outcome);
    ck_assert_msg(outcome.code == 0 && !strstr(outcome.log, "OpenGL: "), "%.1500s", outcome.log);
    Image image;
    Error error;
    ck_assert_msg(image_read_png(&image, "holes.png", &error), "%s", error.message);
    int count = 0;
    for (int y = 0; y < image.height; y++)
        for (int x = 0; x < image.width; x++)
            count += memcmp(image_pixel(&image, x, y), "\xFF\x00\xFF", IMAGE_CHANNELS) == 0;
    double share = (double)count / (image.width * image.height);
    image_free(&image);
    return share;
}

// The spawn is in the open, so whatever the land there is sky above it and none below.
TEST(from_the_spawn_the_sky_is_magenta_and_no_part_of_the_land_is)
{
    TestServer server = test_server_start(NULL);
    ck_assert_double_eq(magenta_share(&server, "30,-38"), 0);
    ck_assert_double_gt(magenta_share(&server, "30,60"), 0.5);
    test_server_stop(&server);
}
