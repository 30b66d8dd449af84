#include "client/app/pilot.h"
#include "tests/support/test.h"

#include <math.h>

// Flat ground, with a ledge of one metre to the north of z = -10.
static Space terrace(void *context, VoxelPos voxel)
{
    (void)context;
    return voxel.y < (voxel.z < -10) ? SPACE_SOLID : SPACE_AIR;
}

static Point run_frame(Pilot *pilot, Body *body, Controls controls, double seconds)
{
    for (int steps = pilot_advance(pilot, seconds); steps > 0; steps--) {
        MoveInput input = pilot_input(pilot, controls, MOVE_FASTEST);
        Body before = *body;
        body_step(body, &input, MOVE_FASTEST, (LandProbe){terrace, NULL});
        pilot_stepped(pilot, &before, body);
    }
    return pilot_eye(pilot, body);
}

static Point walk_for_two_seconds(int frame_rate, Controls controls)
{
    Body body = {.yaw = 90};
    Pilot pilot = pilot_for(&body);
    Point eye = {0};
    for (int frame = 0; frame < 2 * frame_rate; frame++)
        eye = run_frame(&pilot, &body, controls, 1.0 / frame_rate);
    return eye;
}

TEST(a_walk_covers_the_same_ground_at_any_frame_rate)
{
    Point slow = walk_for_two_seconds(7, (Controls){.forward = 1});
    Point fast = walk_for_two_seconds(240, (Controls){.forward = 1});
    ck_assert_double_eq_tol(slow.x, 2 * BODY_WALK_SPEED, 0.5);
    ck_assert_double_lt(point_distance(slow, fast), 1e-6);
}

TEST(going_diagonally_is_no_faster_and_right_of_east_is_south)
{
    Point straight = walk_for_two_seconds(60, (Controls){.forward = 1});
    Point slanted = walk_for_two_seconds(60, (Controls){.forward = 1, .right = 1});
    ck_assert_double_eq_tol(hypot(slanted.x, slanted.z), straight.x, 1e-3);
    ck_assert_double_gt(slanted.z, 1);
}

TEST(the_eye_moves_evenly_between_steps_and_eases_up_a_ledge)
{
    enum {
        RATE = 144
    };
    Body body = {0};
    Pilot pilot = pilot_for(&body);
    Point last = body_eye(&body);
    for (int frame = 0; frame < 4 * RATE; frame++) {
        Point eye = run_frame(&pilot, &body, (Controls){.forward = 1}, 1.0 / RATE);
        if (frame > RATE)
            ck_assert_double_eq_tol((last.z - eye.z) * RATE, BODY_WALK_SPEED, 0.01);
        ck_assert_double_lt(fabs(eye.y - last.y), 0.1);
        last = eye;
    }
    ck_assert_double_eq_tol(last.y, 1 + BODY_EYE_HEIGHT, 1e-3);
}

TEST(flight_gets_to_500_metres_a_second_and_comes_to_rest)
{
    Body body = {.position.y = 100, .mode = MOVE_FLY};
    Pilot pilot = pilot_for(&body);
    pilot_shift_gear(&pilot, 100);
    ck_assert_double_eq(pilot_flying_speed(&pilot, true, 80), 80);
    for (int frame = 0; frame < 20; frame++)
        run_frame(&pilot, &body, (Controls){.forward = 1, .run = true}, 0.1);
    ck_assert_double_eq_tol(body.velocity.z, -500, 0.01);
    ck_assert_double_eq_tol(pilot_speed(&pilot), 500, 0.01);
    for (int frame = 0; frame < 20; frame++)
        run_frame(&pilot, &body, (Controls){0}, 0.1);
    ck_assert_double_eq(pilot_speed(&pilot), 0);
}

TEST(turning_wraps_around_and_stops_at_straight_down)
{
    Pilot pilot = pilot_for(&(Body){0});
    pilot_turn(&pilot, -10, -200);
    ck_assert(pilot.yaw == 350 && pilot.pitch == -90);
}
