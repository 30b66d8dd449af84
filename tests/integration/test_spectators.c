// The game without a display: --screenshot, --bench, and the ways in which it fails to start.
#include "common/image.h"
#include "common/paths.h"
#include "tests/support/admin.h"
#include "tests/support/bot.h"
#include "tests/support/save_tool.h"
#include "tests/support/test.h"

#include <sys/stat.h>

static Outcome outcome;

#define FARFIELD(...)                                                                          \
    process_run(ARGS(PROGRAM("farfield"), "--size=160x120", "--reach=128", __VA_ARGS__), NULL, \
                &outcome)

static void assert_success(void)
{
    ck_assert_msg(outcome.code == 0, "exit code %d: %.1500s", outcome.code, outcome.log);
}

static void assert_one_line(const char *text)
{
    ck_assert_int_eq(outcome.code, 1);
    ASSERT_CONTAINS(outcome.log, text);
    ck_assert_msg(strchr(outcome.log, '\n') == strrchr(outcome.log, '\n'), "%.1500s", outcome.log);
}

// The strongest channel of a pixel in a.png: 'r', 'g' or 'b'.
static char hue_at(int x, int y)
{
    Image image;
    Error error;
    ck_assert_msg(image_read_png(&image, "a.png", &error), "%s", error.message);
    ck_assert(image.width == 160 && image.height == 120);
    const uint8_t *pixel = image_pixel(&image, x, y);
    char hue = "rgb"[pixel[0] > MAX(pixel[1], pixel[2]) ? 0 : pixel[1] > pixel[2] ? 1 : 2];
    image_free(&image);
    return hue;
}

TEST(a_screenshot_shows_an_open_world_from_the_given_eye_and_leaves_no_trace)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_start(server.address, "builder", ARGS("--reach=64"));
    bot_do(bot, "fill -20 2000 -20 -1 2000 20 red_3");
    bot_do(bot, "fill 0 2000 -20 20 2000 20 green_3");
    ck_assert(path_make_parents("scratch/", &(Error){0}));
    setenv("TMPDIR", "scratch", 1);

    FARFIELD("--world=world.db", "--pos", "0,2010,0", "--look", "0,-90", "--time=12:00",
             "--screenshot=a.png");
    assert_success();
    ck_assert(hue_at(76, 60) == 'r' && hue_at(84, 60) == 'g');
    ck_assert_double_eq(json_number(SAVE_TOOL("info", "world.db", "--json"), "players"), 1);
    ck_assert_msg(remove("scratch") == 0, "the copy of the world was left behind");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_screenshot_on_a_server_leaves_no_name_in_its_save)
{
    TestServer server = test_server_start(ARGS("--set=max_reach=64"));
    FARFIELD(server.address, "--screenshot=a.png");
    assert_success();
    ASSERT_CONTAINS(process_log(server.process), "camera-");
    test_server_stop(&server);
    ck_assert_double_eq(json_number(SAVE_TOOL("info", "world.db", "--json"), "players"), 0);
}

TEST(a_screenshot_under_a_players_name_leaves_them_where_they_were)
{
    TestServer server = test_server_start(NULL);
    FARFIELD(server.address, "--name=builder", "--pos=-500,2030,70", "--screenshot=a.png");
    assert_success();
    Process *newcomer = bot_start(server.address, "viewer", ARGS("--reach=64"));
    Process *same = bot_start(server.address, "builder",
                              ARGS("--reach=64", "--identity=.local/share/farfield/identity.key"));
    VoxelPos spawn = bot_where(newcomer);
    VoxelPos at = bot_where(same);
    ck_assert(at.x == spawn.x && at.y == spawn.y && at.z == spawn.z);
    process_finish(newcomer, 0);
    process_finish(same, 0);
    test_server_stop(&server);
}

TEST(a_benchmark_reports_the_frames_that_its_csv_lists)
{
    write_text_file("short.txt", "over ground\r\n0,0,0,2,0,0\r\n1,20,0,2,90,0\r\n");
    FARFIELD("--seed=1", "--bench=short.txt", "--csv=frames.csv");
    assert_success();
    ASSERT_CONTAINS(outcome.log, "verdict: ");
    static const char *const positive[] = {"fill_ms",   "frame_ms_p50", "terrain_cpu_ms",
                                           "triangles", "draw_calls",   "overdraw"};
    for (size_t i = 0; i < COUNT_OF(positive); i++)
        ck_assert_msg(json_number(outcome.out, positive[i]) > 0, "%s: %s", positive[i],
                      outcome.out);
    ck_assert_double_ge(json_number(outcome.out, "entity_cpu_ms"), 0);
    ck_assert_double_ge(json_number(outcome.out, "frame_ms_p99"),
                        json_number(outcome.out, "frame_ms_p95"));
    ck_assert_double_eq(json_number(outcome.out, "budget_ms"), 25);
    ck_assert(json_text_is(outcome.out, "verdict",
                           json_number(outcome.out, "frame_ms_p95") <= 25 ? "pass" : "fail"));

    Buffer csv = {0};
    ck_assert(file_read("frames.csv", 16 * MIB, &csv, &(Error){0}));
    ASSERT_CONTAINS((char *)csv.items, "frame,seconds,frame_ms,");
    int lines = 0;
    ARRAY_EACH (byte, &csv)
        lines += *byte == '\n';
    ck_assert_double_eq(json_number(outcome.out, "frames"), lines - 1);
    ARRAY_FREE(&csv);
    ck_assert(!path_exists(".local/share/farfield/worlds"));
}

TEST(a_screenshot_of_a_new_world_creates_it_with_nobody_in_it_whatever_a_servers_variables_say)
{
    setenv("FARFIELD_MAX_PLAYERS", "for a public server", 1);
    FARFIELD("--world=new.db", "--seed=1", "--screenshot=a.png");
    assert_success();
    const char *info = SAVE_TOOL("info", "new.db", "--json");
    ck_assert_double_eq(json_number(info, "players"), 0);
}

TEST(a_private_server_grants_wider_rings_than_a_public_one)
{
    FARFIELD("--seed=1", "--pos=0,4000,0", "--rings=416", "--reach=416", "--screenshot=a.png");
    assert_success();
    ASSERT_CONTAINS(outcome.log, "rings=416 ");
}

TEST(a_benchmark_tells_of_the_servers_limits_and_reports_even_if_its_csv_cannot_be_written)
{
    TestServer server = test_server_start(ARGS("--set=default_role=builder", "--set=max_reach=64"));
    write_text_file("fast.txt", "0,0,0,0,0,0\n0.1,20,0,0,0,0\n");
    FARFIELD(server.address, "--bench=fast.txt", "--csv=missing/frames.csv");
    ASSERT_CONTAINS(outcome.log, "reach=64 rings=64 ");
    ASSERT_CONTAINS(outcome.log, "goes at 200 m/s and the server allows you 100");
    ASSERT_CONTAINS(outcome.log, "cannot write missing/frames.csv");
    ck_assert_int_eq(outcome.code, 1);
    ck_assert_double_gt(json_number(outcome.out, "frames"), 0);
    test_server_stop(&server);
}

TEST(a_driver_without_opengl_4_5_gets_one_line)
{
    setenv("MESA_GL_VERSION_OVERRIDE", "3.3", 1);
    FARFIELD("--screenshot=a.png");
    assert_one_line("does not offer OpenGL 4.5");
}

TEST(playing_without_a_display_gets_one_line)
{
    FARFIELD("--seed=1");
    assert_one_line("there is no display");
}

TEST(what_the_private_server_refuses_gets_one_line)
{
    FARFIELD("--world=missing/new.db", "--screenshot=a.png");
    assert_one_line("missing/new.db");
}

// A server would take an empty file for a new world, and write to it.
TEST(a_world_that_cannot_be_copied_is_left_alone_and_gets_one_line_with_the_cause)
{
    const char *path = ".local/share/farfield/worlds/seed--1.db";
    ck_assert(path_make_parents(path, &(Error){0}));
    write_text_file(path, "");
    FARFIELD("--seed=-1", "--screenshot=a.png");
    assert_one_line("seed--1.db: not a Farfield world");
    struct stat status;
    ck_assert(stat(path, &status) == 0 && status.st_size == 0);
}

TEST(a_password_that_is_missing_or_wrong_and_a_server_that_is_gone_get_one_line_each)
{
    TestServer server = test_server_start(ARGS("--set=password=open sesame"));
    FARFIELD(server.address, "--screenshot=a.png");
    assert_one_line("needs a password; put it in FARFIELD_PASSWORD");
    FARFIELD(server.address, "--screenshot=a.png", "--set=password=guess");
    assert_one_line("wrong password");
    test_server_stop(&server);
    FARFIELD(server.address, "--screenshot=a.png");
    assert_one_line("no answer");
    ck_assert(!path_exists("a.png"));
}
