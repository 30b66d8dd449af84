#include "client/core/predictor.h"
#include "tests/support/test.h"

static Space floor_only(void *context, VoxelPos voxel)
{
    (void)context;
    return voxel.y < 0 ? SPACE_SOLID : SPACE_AIR;
}

static const LandProbe land = {floor_only, NULL};
static const MoveInput eastwards = {.x = 50, .mode = MOVE_FLY};
static Predictor predictor = {.top_speed = 100};
static Buffer packet;

static void fly_ten_steps(void)
{
    predictor_place(&predictor, &(BodyMessage){3, 100, {.position = {0, 10, 0}, .mode = MOVE_FLY}});
    for (int i = 0; i < 10; i++)
        predictor_step(&predictor, &eastwards, land);
    ck_assert(predictor_write(&predictor, &packet));
}

static BodyMessage report_after_four(double x)
{
    return (BodyMessage){3, 104, {{x, 10, 0}, {50, 0, 0}, .mode = MOVE_FLY}};
}

TEST(a_report_that_agrees_changes_nothing)
{
    fly_ten_steps();
    BodyMessage report = report_after_four(4);
    predictor_reconcile(&predictor, &report, land);
    ck_assert(predictor.corrections == 0 && predictor.pending.count == 6);
    ck_assert_double_eq(predictor.body.position.x, 10);
}

TEST(later_steps_are_taken_again_from_where_the_server_says)
{
    fly_ten_steps();
    BodyMessage report = report_after_four(1);
    predictor_reconcile(&predictor, &report, land);
    ck_assert_uint_eq(predictor.corrections, 1);
    ck_assert_double_eq(predictor.body.position.x, 7);
}

TEST(reports_from_before_a_teleport_or_about_unsent_steps_are_ignored)
{
    fly_ten_steps();
    predictor_reconcile(&predictor, &(BodyMessage){.epoch = 2, .sequence = 104}, land);
    predictor_reconcile(&predictor, &(BodyMessage){.epoch = 3, .sequence = 111}, land);
    predictor_reconcile(&predictor, &(BodyMessage){.epoch = 3, .sequence = 99}, land);
    ck_assert_double_eq(predictor.body.position.x, 10);
}

TEST(a_step_along_the_hidden_axis_loses_no_later_steps_but_a_teleport_does)
{
    fly_ten_steps();
    BodyMessage place = report_after_four(4);
    place.epoch++;
    place.body.position.y++;
    predictor_cross(&predictor, &place, land);
    ck_assert_double_eq(point_distance(predictor.body.position, (Point){10, 11, 0}), 0);
    ck_assert(predictor.epoch == 4 && predictor.sequence == 104);
    ck_assert(predictor_write(&predictor, &packet) && predictor.sent == 6);

    place.body.position.x = 500;
    predictor_cross(&predictor, &place, land);
    ck_assert(predictor.body.position.x == 500 && predictor.pending.count == 0);
}

TEST(a_body_at_rest_sends_nothing)
{
    predictor_place(&predictor, &(BodyMessage){.body = {.on_ground = true}});
    predictor_step(&predictor, &(MoveInput){0}, land);
    ck_assert(!predictor_write(&predictor, &packet));
}
