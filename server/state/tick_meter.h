// How busy the tick thread is. A tick is a fixed period, in which the loop may turn any number of
// times. Its time is that of the wall, so waiting for a core counts.
//
// Plain data. All zeros is a thread that has done nothing yet.
#pragma once

#include "common/histogram.h"

#define TICK_SECONDS 0.05

typedef struct {
    int64_t tick;         // the present one, counted in TICK_SECONDS of the clock
    double busy, terrain; // seconds of it so far; the second is part of the first
    double load;          // the recent share of the time that went to all but terrain
    Histogram times;      // how busy each past tick was
} TickMeter;

// Counts work between two times, which must not lie before those of the last call. Ticks since then
// count as idle.
void tick_meter_add(TickMeter *meter, double from, double to, bool terrain);
// Leaves out the ticks since the last call: for a time without players.
void tick_meter_skip(TickMeter *meter, double now);
// Seconds that terrain may still have of the present tick, if the whole is to stay within a budget.
// Terrain gets a little of each tick however busy it is.
double tick_meter_spare(const TickMeter *meter, double now, double budget);
