#include "client/core/remote_players.h"
#include "tests/support/test.h"

static RemotePlayers players;

static void report(double x, float yaw, double now)
{
    if (!remote_players_name(&players, 7))
        ck_assert(remote_players_add(&players, &(PlayerMessage){7, "walker"}));
    Buffer list = {0};
    Wire wire = wire_writer(&list);
    wire_figure(&wire, &(FigureEntry){7, {x, 0, 0}, yaw, 0, MOVE_WALK});
    ck_assert(remote_players_move(
        &players, &(Message){MESSAGE_FIGURES, .figures = buffer_bytes(&list)}, now));
    ARRAY_FREE(&list);
}

static Figure figure_at(double now)
{
    remote_players_pose(&players, SLICE_HOME, now);
    ck_assert_uint_eq(players.figures.count, 1);
    return players.figures.items[0];
}

TEST(a_figure_moves_smoothly_between_updates)
{
    double last = 0;
    for (int frame = 0; frame < 200; frame++) {
        if (frame % 10 == 0)
            report(frame * 0.05, 0, frame * 0.01);
        Figure figure = figure_at(frame * 0.01);
        double stride = figure.position.x - last;
        REQUIRE(frame < 50 || (stride > 0.04 && stride < 0.06), "frame %d moved %g", frame, stride);
        last = figure.position.x;
    }
    ck_assert_float_eq_tol(figure_at(1.99).speed, 5, 1.5);
    ck_assert_float_eq(figure_at(3).speed, 0);
}

TEST(a_figure_turns_the_short_way_and_does_not_glide_through_a_teleport)
{
    report(0, 170, 0);
    report(0, -170, 0.1);
    Point gaze = point_from_angles(figure_at(0.16).yaw, 0);
    ck_assert_double_gt(gaze.z, 0.98);
    report(9000, 0, 0.2);
    ck_assert_double_eq(figure_at(0.2).position.x, 9000);
}

TEST(a_figure_that_is_no_longer_reported_goes_out_of_sight)
{
    report(0, 0, 0);
    remote_players_pose(&players, SLICE_HOME, 60);
    ck_assert_uint_eq(players.figures.count, 0);
}
