// The tracer and photos through the real program: from the command line, and in a window.
#include "common/image.h"
#include "common/paths.h"
#include "tests/support/desktop.h"
#include "tests/support/test.h"

static Outcome outcome;

static void run_game(const char *const *more, int code)
{
    const char *argv[16] = {PROGRAM("farfield"), "--seed=1", "--reach=64"};
    for (size_t i = 0; more[i]; i++)
        argv[3 + i] = more[i];
    process_run(argv, NULL, &outcome);
    ck_assert_msg(outcome.code == code && !strstr(outcome.log, "OpenGL: "), "%.1500s", outcome.log);
}

// It must have sky at the top, and be darker at the bottom.
static void assert_landscape(const char *path, int width, int height)
{
    Image image;
    Error error;
    ck_assert_msg(image_read_png(&image, path, &error), "%s", error.message);
    ck_assert(image.width == width && image.height == height);
    const uint8_t *top = image_pixel(&image, width / 2, 0);
    const uint8_t *bottom = image_pixel(&image, width / 2, height - 1);
    ck_assert(top[2] > top[0] && top[2] > 150 && bottom[1] > 30 && bottom[2] < top[2] - 50);
    image_free(&image);
}

TEST(a_photo_that_cannot_be_taken_is_refused_before_any_work)
{
    run_game(ARGS("--photo=a.png", "--samples=0"), 2);
    ASSERT_CONTAINS(outcome.log, "samples");
    run_game(ARGS("--photo=a.png", "--screenshot=b.png"), 2);
    ASSERT_CONTAINS(outcome.log, "--photo cannot go with --screenshot");
    run_game(ARGS("--photo=a.png", "--view=globe"), 2);
    ASSERT_CONTAINS(outcome.log, "--photo is of the world");
    run_game(ARGS("--photo=absent/a.png"), 1);
    ASSERT_CONTAINS(outcome.log, "cannot write absent/a.png");
    ck_assert(!strstr(outcome.log, "joined"));
    run_game(ARGS("--renderer=trace", "--set=step_budgets=64,lots"), 2);
    ASSERT_CONTAINS(outcome.log, "lots");
}

TEST(the_benchmark_counts_the_rays_that_a_tiny_budget_stops)
{
    static const char path[] = "0, 0, 0, 0, 0, 0\n0.01, 0, 0, 0, 0, 0\n";
    Error error;
    ck_assert(
        file_write("path.txt", (Bytes){(const uint8_t *)path, sizeof path - 1}, 0600, &error));
    run_game(ARGS("--renderer=trace", "--size=32x16", "--set=step_budgets=1", "--bench=path.txt"),
             0);
    ASSERT_CONTAINS(outcome.out, "\"trace\":[{\"level\":0,\"steps\":512,\"hits\":");
    ASSERT_CONTAINS(outcome.out, "\"budget_misses\":");
    ASSERT_CONTAINS(outcome.out, "\"pool_bytes\":");
    ck_assert(!strstr(outcome.out, "\"budget_misses\":0"));
}

// The second run finds its shaders compiled.
TEST(a_photo_is_taken_without_a_display_and_in_the_game_where_a_long_one_can_be_cancelled)
{
    run_game(ARGS("--photo=a.png", "--samples=2", "--size=48x32", "--time=12:00"), 0);
    assert_landscape("a.png", 48, 32);

    Process *desktop = desktop_start();
    Process *game = desktop_start_game(ARGS("--seed=1", "--time=12:00", "--size=320x240",
                                            "--set=photo_samples=1", "--set=photo_height=2160"));
    desktop_await_log(game, "the view is complete", 1);
    XDOTOOL("key", "p", "Return", "Escape");
    // Down to the size, which goes from 2160 lines to the window's; then the screenshot key.
    XDOTOOL("key", "Down", "Down", "Down", "Down", "Down", "Left", "Left", "Left", "Left", "F2");
    desktop_await_log(game, "--samples 1", 1);
    char path[PATH_MAX];
    ck_assert_int_eq(sscanf(strstr(process_log(game), "wrote "), "wrote %4095[^:]", path), 1);
    assert_landscape(path, 320, 240);
    XDOTOOL("key", "p", "Escape", "Up", "Return");
    ck_assert_int_eq(process_finish(game, 0), 0);
    desktop_stop(desktop);
}
