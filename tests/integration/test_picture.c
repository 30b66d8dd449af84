// The real client's picture of a real server's land, through llvmpipe.
#include "tests/support/process.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

#include <png.h>

static Picture read_picture(const char *path)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    ck_assert(png_image_begin_read_from_file(&image, path));
    image.format = PNG_FORMAT_RGB;
    Picture picture = {(int)image.width, (int)image.height,
                       NEW_ARRAY(uint8_t, (size_t)3 * image.width * image.height), NULL};
    ck_assert(png_image_finish_read(&image, NULL, picture.rgb, 0, NULL));
    return picture;
}

static Picture holes_picture(const TestServer *server, const char *look)
{
    static Outcome outcome;
    const char *program = PROGRAM("farfield");
    process_run(ARGS(program, server->address, "--name", "viewer", "--quality", "low", "--size",
                     "480x270", "--fov", "60", "--look", look, "--debug-view", "holes",
                     "--screenshot", "holes.png"),
                NULL, &outcome);
    ck_assert_msg(outcome.code == 0 && !strstr(outcome.log, "OpenGL: "), "%.1500s", outcome.log);
    return read_picture("holes.png");
}

static int magenta_pixels(const Picture *picture)
{
    int count = 0;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++)
            count += !memcmp(picture_at(picture, x, y), "\xFF\x00\xFF", 3);
    return count;
}

// The spawn is in the open, so whatever the land there is sky above it and none below.
TEST(from_the_spawn_the_sky_is_magenta_and_no_part_of_the_land_is)
{
    TestServer server = test_server_start(NULL);
    Picture down = holes_picture(&server, "30,-38");
    ck_assert_int_eq(magenta_pixels(&down), 0);
    Picture up = holes_picture(&server, "30,60");
    ck_assert_int_gt(magenta_pixels(&up), up.width * up.height / 2);
    picture_free(&down);
    picture_free(&up);
    test_server_stop(&server);
}
