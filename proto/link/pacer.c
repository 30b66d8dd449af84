#include "proto/link/pacer.h"

enum {
    FIRST_WINDOW = 10 * KIB,
    LEAST_WINDOW = 4 * KIB,
    GREATEST_WINDOW = 192 * KIB, // a receiver's socket buffer must hold a whole one
    LEAST_ROOM = 1 * KIB,        // less is not worth a datagram
};

static const double least_queue_seconds = 0.025;
static const double queue_share = 0.3; // of the least round trip
static const double starting_gain = 1.6;
static const double probing_gain = 0.3; // added with no queue, taken at twice the allowance
static const double window_slack = 1.3; // lost packets fill the window but not the path
static const double rate_decay = 0.93;  // each round that falls short of the rate
static const double least_round_seconds = 0.010;
static const double period_seconds = 15; // so that a longer route is learnt within two
static const double draining_rounds = 2; // at the start of a period
static const double burst_seconds = 0.030;

static double least_round_trip(const Pacer *pacer)
{
    return MIN(pacer->least[0], pacer->least[1]);
}

static double allowed_queue(const Pacer *pacer)
{
    return MAX(least_queue_seconds, queue_share * least_round_trip(pacer));
}

static double round_length(const Pacer *pacer)
{
    return MAX(pacer->round_trip, least_round_seconds);
}

// Zero with no queue, and one with all that is allowed.
static double queue_fullness(const Pacer *pacer)
{
    return (pacer->round_trip - least_round_trip(pacer)) / allowed_queue(pacer);
}

static double window(const Pacer *pacer, double now)
{
    double least = least_round_trip(pacer);
    double seconds = (least + allowed_queue(pacer)) * window_slack;
    // Our own queue must empty now and then, or it would come to pass for part of the path.
    if (pacer->met_queue && now - pacer->period_start < draining_rounds * round_length(pacer))
        seconds = least / 2;
    return CLAMP(pacer->rate * seconds, LEAST_WINDOW, GREATEST_WINDOW);
}

static Rate spacing_rate(const Pacer *pacer)
{
    double gain = 1 + probing_gain * MAX(1 - queue_fullness(pacer), -1);
    // On a path shorter than the allowance, a burst of a whole window does no harm.
    double haste = MAX(least_queue_seconds / least_round_trip(pacer), 1);
    double per_second = pacer->rate * haste * (pacer->met_queue ? gain : starting_gain);
    return (Rate){per_second, MAX(per_second * burst_seconds, 2 * LEAST_ROOM)};
}

void pacer_start(Pacer *pacer, double round_trip, double now)
{
    pacer->round_trip = pacer->least[0] = pacer->least[1] = round_trip;
    pacer->period_start = now;
    pacer->rate = FIRST_WINDOW / (round_trip + allowed_queue(pacer));
}

void pacer_sent(Pacer *pacer, size_t size, double now)
{
    if (pacer->queued == 0 && now - pacer->round_start > 2 * round_length(pacer)) {
        pacer->round_start = now; // idle time says nothing about the path
        pacer->round_delivered = 0;
    }
    pacer->queued += size;
    bucket_spend(&pacer->spacing, spacing_rate(pacer), (double)size, now);
    pacer->round_limited |= pacer_room(pacer, now) == 0;
}

static void note_round_trip(Pacer *pacer, double round_trip, double now)
{
    if (now - pacer->period_start > period_seconds) {
        pacer->least[1] = pacer->least[0];
        pacer->least[0] = round_trip;
        pacer->period_start = now;
    }
    pacer->least[0] = MIN(pacer->least[0], round_trip);
    pacer->round_trip = round_trip;
    pacer->met_queue |= queue_fullness(pacer) > 1.0 / 3;
}

void pacer_delivered(Pacer *pacer, size_t size, double round_trip, double now)
{
    note_round_trip(pacer, round_trip, now);
    pacer->queued -= size;
    if (pacer->queued == 0)
        pacer->spacing = (Bucket){0}; // the path is empty, and no acknowledgement will wake us
    pacer->round_delivered += size;
    double elapsed = now - pacer->round_start;
    if (elapsed < round_length(pacer))
        return;
    double measured = (double)pacer->round_delivered / elapsed;
    pacer->rate = MAX(measured, pacer->rate * (pacer->round_limited ? rate_decay : 1));
    pacer->round_start = now;
    pacer->round_delivered = 0;
    pacer->round_limited = false;
}

size_t pacer_room(const Pacer *pacer, double now)
{
    double spaced = bucket_level(&pacer->spacing, spacing_rate(pacer), now);
    double room = MIN(window(pacer, now) - (double)pacer->queued, spaced);
    return room < LEAST_ROOM ? 0 : (size_t)room;
}
