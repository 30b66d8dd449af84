#include "client/session/intake.h"
#include "tests/support/test.h"

static Intake intake;
static double now = 100;

// The budget of a frame that follows one of this length, if receiving uses all of its part.
static double budget_after(double seconds)
{
    intake_begin(&intake, now += seconds);
    double received = intake_receive_seconds(&intake);
    return received + intake_merge_seconds(&intake, received);
}

TEST(a_frame_gives_land_less_than_a_millisecond_even_after_a_hitch)
{
    static const double frames[] = {0.016, 0.004, 0.016, 0.5, 0.016, 0.03, 0.03};
    for (size_t i = 0; i < COUNT_OF(frames); i++)
        ck_assert_double_lt(budget_after(frames[i]), 0.001);
}

TEST(slow_frames_give_it_the_same_share_of_their_time)
{
    double share = budget_after(1.0 / 60) * 60;
    budget_after(0.25);
    ck_assert_double_eq_tol(budget_after(0.25) / 0.25, share, share / 10);
    budget_after(3600);
    ck_assert_double_lt(budget_after(3600), 0.1);
}

TEST(merging_goes_on_however_long_receiving_took)
{
    intake_begin(&intake, now);
    ck_assert_double_gt(intake_merge_seconds(&intake, 1), 0);
}
