#include "client/globe/orbit.h"
#include "common/icosphere.h"
#include "common/point.h"
#include "tests/support/test.h"

TEST(the_level_follows_the_distance_with_ten_percent_of_hysteresis)
{
    static const struct {
        double distance;
        int level;
    } flight[] = {{20, 4},   {10, 4},  {9.99, 5},  {10.99, 5}, {3, 5},   {2.99, 7}, {3.29, 7},
                  {3.31, 5}, {3.1, 5}, {11.01, 4}, {10.5, 4},  {1.5, 7}, {12, 4}};
    GlobeDetail detail = {3, 10, -1};
    int level = -1;
    for (size_t i = 0; i < COUNT_OF(flight); i++) {
        level = globe_choose_level(&detail, flight[i].distance, level);
        ck_assert_msg(level == flight[i].level, "level %d at %g", level, flight[i].distance);
    }
    ck_assert_int_eq(globe_choose_level(&(GlobeDetail){6, 30, -1}, 5, -1), 7);
    ck_assert_int_eq(globe_choose_level(&(GlobeDetail){3, 10, 5}, 1.5, 7), 5);
}

static const Point places[] = {{0, 0, 0}, {WORLD_END_X - 10, 0, 200000}, {-400000, 0, -450000}};

TEST_LOOP(east_is_to_the_right_as_it_is_for_a_player_who_faces_north, COUNT_OF(places))
{
    Point east = point_from_angles(90, 0);
    Point north = point_from_angles(0, 0);
    ck_assert_double_gt(point_dot(point_cross(north, (Point){0, 1, 0}), east), 0.99);

    Orbit orbit = orbit_over(places[_i]);
    OrbitCamera camera = orbit_camera(&orbit, 16.0 / 9);
    double x;
    double y;
    ck_assert(orbit_camera_project(
        &camera, sphere_from_map(point_add(places[_i], point_scale(east, 3e4))), &x, &y));
    ck_assert(x > 0.501 && fabs(y - 0.5) < x - 0.5);
    ck_assert(orbit_camera_project(
        &camera, sphere_from_map(point_add(places[_i], point_scale(north, 3e4))), &x, &y));
    ck_assert(y < 0.49 && fabs(x - 0.5) < 1e-6);
    ck_assert(!orbit_camera_project(&camera, point_scale(camera.back, -1), &x, &y));
}

TEST(pointing_undoes_projecting_and_a_drag_takes_the_ground_along)
{
    Orbit orbit = {300000, -100000, 1.6};
    OrbitCamera camera = orbit_camera(&orbit, 1);
    Point direction;
    double x;
    double y;
    ck_assert(orbit_camera_pick(&camera, 0.3, 0.6, &direction) &&
              orbit_camera_project(&camera, direction, &x, &y));
    ck_assert(fabs(x - 0.3) < 1e-9 && fabs(y - 0.6) < 1e-9);

    direction = camera.back;
    orbit_drag(&orbit, 0.05, 0.03);
    camera = orbit_camera(&orbit, 1);
    ck_assert(orbit_camera_project(&camera, direction, &x, &y) && fabs(x - 0.55) < 2e-3 &&
              fabs(y - 0.53) < 2e-3);
    orbit_zoom(&orbit, 1000);
    camera = orbit_camera(&orbit, 1);
    ck_assert(!orbit_camera_pick(&camera, 0.3, 0.6, &direction));
}
