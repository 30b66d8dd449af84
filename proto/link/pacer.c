#include "proto/link/pacer.h"

enum {
    FIRST_WINDOW = 16 * KIB,
    LEAST_WINDOW = 4 * KIB,
    GREATEST_WINDOW = 192 * KIB, // a receiver's socket buffer must hold a whole one
    LEAST_ROOM = 1 * KIB,        // less is not worth a datagram
};

static const double least_queue_seconds = 0.025;
static const double queue_share = 0.25; // of the least round trip
static const double probing_gain = 1.6; // while no queue shows
static const double rate_decay = 0.9;   // each round that falls short of the rate
static const double least_round_seconds = 0.010;
static const double period_seconds = 15; // so that a longer route is learnt within two
static const double burst_seconds = 0.030;

static double least_round_trip(const Pacer *pacer)
{
    return MIN(pacer->least[0], pacer->least[1]);
}

static double allowed_queue(const Pacer *pacer)
{
    return MAX(least_queue_seconds, queue_share * least_round_trip(pacer));
}

static double window(const Pacer *pacer)
{
    double least = least_round_trip(pacer), allowed = allowed_queue(pacer);
    double gain = pacer->round_trip - least < allowed / 2 ? probing_gain : 1;
    return CLAMP(gain * pacer->rate * (least + allowed), LEAST_WINDOW, GREATEST_WINDOW);
}

static Rate spacing_rate(const Pacer *pacer)
{
    double per_second = window(pacer) / least_round_trip(pacer);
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
    if (pacer->queued == 0 && now - pacer->round_start > 2 * pacer->round_trip) {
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
}

void pacer_delivered(Pacer *pacer, size_t size, double round_trip, double now)
{
    note_round_trip(pacer, round_trip, now);
    pacer->queued -= size;
    if (pacer->queued == 0)
        pacer->spacing = (Bucket){0}; // the path is empty, and no acknowledgement will wake us
    pacer->round_delivered += size;
    double elapsed = now - pacer->round_start;
    if (elapsed < MAX(round_trip, least_round_seconds))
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
    double room = MIN(window(pacer) - (double)pacer->queued, spaced);
    return room < LEAST_ROOM ? 0 : (size_t)room;
}
