// One client's far lights: cuts the light map into squares, finer near the eye and within a budget,
// and writes the messages that bring the client up to date. It belongs to the tick thread.
#pragma once

#include "server/world/light_map.h"

// All zeros has sent nothing. Its creator frees it.
typedef struct {
    Map held;       // by square_key: what the client has once `unsent` is through
    Buffer unsent;  // whole messages
    size_t written; // bytes of it
    double next_plan;

    // What the last plan was made for.
    const LightMap *map;
    uint64_t changes, puts;
    Point eye;
    int32_t reach;
    bool globe;
} LightFeed;

typedef struct {
    const LightMap *map;
    Point eye;
    int32_t reach; // metres
    bool globe;    // the client shows the whole planet
} LightView;

void light_feed_free(LightFeed *feed);
// Makes the next plan due, whatever the view is.
void light_feed_outdate(LightFeed *feed);

// Appends messages while the packet is shorter than `limit`.
void light_feed_pump(LightFeed *feed, const LightView *view, double now, Buffer *packet,
                     size_t limit);
// True if the client has been sent all that this view calls for.
bool light_feed_idle(const LightFeed *feed, const LightView *view);
// The same as of some edit (see world_puts), however many have come since.
bool light_feed_has_sent(const LightFeed *feed, const LightView *view, uint64_t puts);
