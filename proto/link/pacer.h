// Decides how much bulk a link may send, from the rate at which the path delivers and its delay.
//
// It sends a little faster than the best recent rate while the path's queue is short, and a little
// slower while it is long. A window of what the path can hold stops it when answers stop. Loss
// plays no part, since a radio link loses packets without being full.
#pragma once

#include "common/bucket.h"

typedef struct {
    size_t queued;     // bytes sent and not yet acknowledged
    double rate;       // bytes a second
    double round_trip; // the latest, in seconds
    double least[2];   // round trips, in this period and the one before
    double period_start;
    double round_start;
    size_t round_delivered;
    bool round_limited; // the sender had more to send, so a low rate is the path's
    bool met_queue;     // until then the path's rate is unknown, and is looked for quickly
    Bucket spacing;
} Pacer;

void pacer_start(Pacer *pacer, double round_trip, double now);
void pacer_sent(Pacer *pacer, size_t size, double now);
void pacer_delivered(Pacer *pacer, size_t size, double round_trip, double now);
size_t pacer_room(const Pacer *pacer, double now);
