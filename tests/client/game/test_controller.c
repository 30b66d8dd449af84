#include "client/game/controller.h"
#include "tests/support/test.h"

#include <math.h>

// Flat ground, with a ledge of one metre to the north of z = -10.
static Space terrace(void *context, VoxelPos voxel)
{
    (void)context;
    return voxel.y < (voxel.z < -10) ? SPACE_SOLID : SPACE_AIR;
}

static Point run_frame(Controller *controller, Body *body, Controls controls, double seconds)
{
    for (int steps = controller_advance(controller, seconds); steps > 0; steps--) {
        MoveInput input = controller_input(controller, controls, MOVE_FASTEST);
        Body before = *body;
        body_step(body, &input, MOVE_FASTEST, (LandProbe){terrace, NULL});
        controller_stepped(controller, &before, body);
    }
    return controller_eye(controller, body);
}

static Point walk_for_two_seconds(int frame_rate, Controls controls)
{
    Body body = {.yaw = 90};
    Controller controller = controller_for(&body);
    Point eye = {0};
    for (int frame = 0; frame < 2 * frame_rate; frame++)
        eye = run_frame(&controller, &body, controls, 1.0 / frame_rate);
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
    Controller controller = controller_for(&body);
    Point last = body_eye(&body);
    for (int frame = 0; frame < 4 * RATE; frame++) {
        Point eye = run_frame(&controller, &body, (Controls){.forward = 1}, 1.0 / RATE);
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
    Controller controller = controller_for(&body);
    controller_shift_gear(&controller, 100);
    ck_assert_double_eq(controller_flying_speed(&controller, true, 80), 80);
    for (int frame = 0; frame < 20; frame++)
        run_frame(&controller, &body, (Controls){.forward = 1, .run = true}, 0.1);
    ck_assert_double_eq_tol(body.velocity.z, -500, 0.01);
    ck_assert_double_eq_tol(controller_speed(&controller), 500, 0.01);
    for (int frame = 0; frame < 20; frame++)
        run_frame(&controller, &body, (Controls){0}, 0.1);
    ck_assert_double_eq(controller_speed(&controller), 0);
}

TEST(turning_wraps_around_and_stops_at_straight_down)
{
    Controller controller = controller_for(&(Body){0});
    controller_turn(&controller, -10, -200);
    ck_assert(controller.yaw == 350 && controller.pitch == -90);
}
