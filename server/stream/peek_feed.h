// Keeps one client's peek (proto/peek.h) up to date, for as long as they peek.
//
// It belongs to the tick thread. All zeros is not peeking, and then it holds nothing.
#pragma once

#include "common/bucket.h"
#include "server/world/world.h"

typedef struct PeekLayer PeekLayer;

typedef struct {
    World *world;
    PeekLayer *layers; // NULL unless they peek
    // These outlast a peek, so that starting afresh gets round neither.
    double next_look;
    Bucket allowance;
} PeekFeed;

// Everything is sent anew.
void peek_feed_start(PeekFeed *feed, World *world);
// Lets go of its slices and orders. Call it before the world is destroyed.
void peek_feed_stop(PeekFeed *feed);

static inline bool peek_feed_idle(const PeekFeed *feed)
{
    return !feed->layers;
}

// Orders what is missing or edited, and appends what is built while the packet is below the limit.
void peek_feed_pump(PeekFeed *feed, Slice slice, Point eye, double now, Buffer *packet,
                    size_t limit);
