// Camera paths and the figures that are taken along them.
#include "client/launcher/camera_path.h"
#include "client/measure/timing.h"
#include "tests/support/test.h"

TEST(a_path_is_relative_to_where_the_camera_starts_and_faces)
{
    CameraPath path = {0};
    Error error;
    ck_assert(camera_path_parse(&path, "0,0,0,0,0,0\n\n2, 100, 10, 4, 30, -200 # end\n", &error));
    Camera start = {.eye = {1, 2, 3}, .yaw = 90};
    Camera half = camera_path_at(&path, start, 1);
    ck_assert_double_lt(point_distance(half.eye, (Point){51, 4, 8}), 1e-9);
    ck_assert_double_eq_tol(camera_path_top_speed(&path), 50.29, 0.01);
    ck_assert(half.yaw == 105 && half.pitch == -90);
    ck_assert_double_eq_tol(camera_path_at(&path, start, 99).eye.x, 101, 1e-9);
    ARRAY_FREE(&path.keyframes);
}

static const char *const saved_paths[] = {
    "over ground\n\t0,\t0,\t0,\t0,\t0,\t0\n2.5\t,1,0,0,0,-7.5\t# lined up\n",
    "sep=;\nover ground;;;;;\n0;0;0;0;0;0\n;;;;;\n2,5;1;0;0;0;-7,5;\n",
    "over ground\t\t\n0\t0\t0\t0\t0\t0\n2,5\t1\t0\t0\t0\t-7.5\n",
    "\"# a, b\",\n\"over ground\",\"\"\n0,0,0,0,0,0,\n\"2.5\",\"1\",0,0,0,\"-7.5\"\n",
};

TEST_LOOP(a_path_may_come_from_a_spreadsheet, COUNT_OF(saved_paths))
{
    CameraPath path = {0};
    Error error;
    ck_assert_msg(camera_path_parse(&path, saved_paths[_i], &error), "%s", error.message);
    ck_assert(path.over_ground && path.keyframes.count == 2);
    ck_assert_double_eq(camera_path_seconds(&path), 2.5);
    ck_assert_double_eq(camera_path_at(&path, (Camera){0}, 2.5).pitch, -7.5);
    ARRAY_FREE(&path.keyframes);
}

static const char *const bad_paths[][2] = {
    {"0,0,0,0,0,0\n#N/A,1,0,0,0,0\n2,0,0,0,0,0\n", "2: \"#N/A,1,0,0,0,0\" starts with"},
    {"0,0,0,0,0,0\n1,2,3\n", "2: \"1,2,3\" is not SECONDS"},
    {"0,0,0,0,0,0\n0,0,0,0,0,0\n", "2: times start at 0"},
    {"0,0,0,0,0,0\n1,1e300,0,0,0,0\n", "2: 1e+300 is too large"},
    {"0,0,0,0,0,0", "at least two"},
};

TEST_LOOP(a_bad_path_names_its_line, COUNT_OF(bad_paths))
{
    CameraPath path = {0};
    Error error;
    ck_assert(!camera_path_parse(&path, bad_paths[_i][0], &error));
    ASSERT_CONTAINS(error.message, bad_paths[_i][1]);
    ARRAY_FREE(&path.keyframes);
}

TEST(an_unknown_path_lists_the_known_ones)
{
    Error error;
    ck_assert(!camera_path_load(&(CameraPath){0}, "swim", &error));
    ASSERT_CONTAINS(error.message, "stand, walk, fly, globe");
}

TEST_LOOP(the_embedded_paths_move_at_their_speeds, 3)
{
    static const char *const names[] = {"stand", "walk", "fly"};
    static const double speeds[] = {0, BODY_WALK_SPEED, 200};
    CameraPath path = {0};
    Error error;
    ck_assert_msg(camera_path_load(&path, names[_i], &error), "%s", error.message);
    ck_assert_int_eq(camera_path_travels(&path), speeds[_i] > 0);
    ck_assert_double_ge(camera_path_top_speed(&path), speeds[_i] - 0.2);
    for (int second = 2; second < camera_path_seconds(&path); second++)
        ck_assert_double_eq_tol(point_distance(camera_path_at(&path, (Camera){0}, second).eye,
                                               camera_path_at(&path, (Camera){0}, second + 1).eye),
                                speeds[_i], 0.2);
    ARRAY_FREE(&path.keyframes);
}

TEST(a_percentile_is_a_frame_that_happened)
{
    Timings timings = {0};
    ck_assert_double_eq(timings_percentile(&timings, MEASURE_TRIANGLES, 50), 0);
    for (size_t i = 0; i < 200; i++)
        timings_add(&timings, 0.01, 0, &(RenderStats){.triangles = 1 + i * 7 % 200});
    ck_assert_double_eq(timings_percentile(&timings, MEASURE_TRIANGLES, 50), 100);
    ck_assert_double_eq(timings_percentile(&timings, MEASURE_TRIANGLES, 99), 198);
    timings_free(&timings);
}

TEST(terrain_is_over_budget_above_one_millisecond_and_entities_above_two)
{
    Timings timings = {0};
    Buffer text = {0};
    timings_add(&timings, 0.01, 0,
                &(RenderStats){.terrain_seconds = 0.0015, .entity_seconds = 0.0015});
    timings_describe(&timings, &text);
    timings_clear(&timings);
    timings_add(&timings, 0.01, 0,
                &(RenderStats){.terrain_seconds = 0.0005, .entity_seconds = 0.0025});
    timings_describe(&timings, &text);
    ASSERT_CONTAINS((char *)text.items,
                    "p95 1.500 ms BUDGET_OVER; entities median 1.500 ms, p95 1.500 ms;");
    ASSERT_CONTAINS((char *)text.items,
                    "p95 0.500 ms; entities median 2.500 ms, p95 2.500 ms BUDGET_OVER");
    ARRAY_FREE(&text);
    timings_free(&timings);
}
