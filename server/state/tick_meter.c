#include "server/state/tick_meter.h"

#define LEAST_TERRAIN_SECONDS 0.002 // of a tick
#define LOAD_WEIGHT 0.1             // of the last tick in the load

// The rest of a tick is reckoned this many times as busy as usual, or as busy as it has been so far
// if that is more. What that keeps back is given out later in the tick.
#define CAUTION 1.5
#define SAMPLE_SECONDS 0.01 // less of a tick than this says little about the rest

static int64_t tick_at(double time)
{
    return (int64_t)(time / TICK_SECONDS);
}

static double end_of(int64_t tick)
{
    return (double)(tick + 1) * TICK_SECONDS;
}

static void next_tick(TickMeter *meter)
{
    histogram_add(&meter->times, meter->busy);
    meter->load += ((meter->busy - meter->terrain) / TICK_SECONDS - meter->load) * LOAD_WEIGHT;
    meter->busy = meter->terrain = 0;
    meter->tick++;
}

void tick_meter_add(TickMeter *meter, double from, double to, bool terrain)
{
    if (meter->tick == 0)
        tick_meter_skip(meter, from);
    for (;; next_tick(meter)) {
        double end = end_of(meter->tick);
        double seconds = MAX(MIN(to, end) - MAX(from, end - TICK_SECONDS), 0);
        meter->busy += seconds;
        meter->terrain += terrain ? seconds : 0;
        if (meter->tick >= tick_at(to))
            return;
    }
}

void tick_meter_skip(TickMeter *meter, double now)
{
    meter->tick = tick_at(now);
    meter->busy = meter->terrain = meter->load = 0;
}

double tick_meter_spare(const TickMeter *meter, double now, double budget)
{
    double left = MAX(end_of(meter->tick) - now, 0);
    double load_so_far = (meter->busy - meter->terrain) / MAX(TICK_SECONDS - left, SAMPLE_SECONDS);
    double to_come = MAX(meter->load * CAUTION, load_so_far) * left;
    return MAX(budget - meter->busy - to_come, LEAST_TERRAIN_SECONDS - meter->terrain);
}
