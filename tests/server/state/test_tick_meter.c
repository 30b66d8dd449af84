#include "server/state/tick_meter.h"
#include "tests/support/test.h"

#define START 1000.0 // the start of a tick

TEST(many_short_turns_add_up_within_their_tick)
{
    TickMeter meter = {0};
    for (int turn = 0; turn <= 1000; turn++)
        tick_meter_add(&meter, START + turn * 0.001 + 0.0001, START + turn * 0.001 + 0.0007, false);
    ck_assert_uint_eq(meter.times.count, 20);
    ck_assert_double_eq_tol(meter.times.longest, 0.030, 1e-6);
    ck_assert_double_eq_tol(meter.load, 0.6, 0.08);
}

TEST(one_long_turn_fills_every_tick_that_it_spans_and_a_sleep_none)
{
    TickMeter meter = {0};
    tick_meter_add(&meter, START + 0.04, START + 0.16, false);
    tick_meter_add(&meter, START + 0.51, START + 0.51, false);
    ck_assert_uint_eq(meter.times.count, 10);
    ck_assert_double_eq_tol(meter.times.sum, 0.12, 1e-6);
    ck_assert_double_eq_tol(meter.times.longest, TICK_SECONDS, 1e-6);
    ck_assert_double_lt(histogram_quantile(&meter.times, 0.6), 1e-5);
}

// Returns the mean time that terrain got of a tick, beside other work of so many ms in each 10.
static double terrain_beside(double others, TickMeter *meter)
{
    double all = 0;
    for (int turn = 0; turn < 1000; turn++) {
        double start = START + turn * 0.01 + 1e-6, attended = start + others / 1000;
        tick_meter_add(meter, start, attended, false);
        double spare = CLAMP(tick_meter_spare(meter, attended, 0.02), 0, start + 0.0099 - attended);
        tick_meter_add(meter, attended, attended + spare, true);
        all += spare;
    }
    return all / 200;
}

TEST(terrain_gets_what_the_budget_leaves_and_never_nothing)
{
    TickMeter idle = {0}, busy = {0}, overloaded = {0};
    ck_assert_double_eq_tol(terrain_beside(0, &idle), 0.020, 0.001);
    double left = terrain_beside(2, &busy); // 10 ms, less what caution keeps back
    ck_assert(left > 0.007 && left <= 0.010);
    ck_assert_double_lt(histogram_quantile(&busy.times, 0.9), 0.022);
    ck_assert_double_eq_tol(terrain_beside(9, &overloaded), 0.002, 0.001);
}

TEST(a_tick_that_starts_busy_keeps_time_back_before_the_load_has_risen)
{
    TickMeter meter = {0};
    tick_meter_add(&meter, START + 0.001, START + 0.006, false);
    ck_assert_double_eq_tol(tick_meter_spare(&meter, START + 0.01, 0.02), 0.002, 1e-6);
    ck_assert_double_gt(tick_meter_spare(&meter, START + 0.04, 0.02), 0.013);
}
