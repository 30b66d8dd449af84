// The whole planet's surface for clients' globes: sampled once for all of them, when the first one
// asks, on a thread that runs only when the cores have nothing else to do.
//
// It belongs to the tick thread. Its creator destroys it, before the world.
#pragma once

#include "common/bucket.h"
#include "proto/land_map.h"
#include "proto/messages.h"
#include "server/world/world.h"

typedef struct GlobeSource GlobeSource;

// What one client has asked for and not yet got. All zeros is nothing.
typedef struct {
    bool active;
    GlobeAskMessage ask;
    Bucket allowance;
} GlobeTransfer;

// `on_progress` is signalled when there is more to send. With a map that has a step, it samples
// that and not the planet.
GlobeSource *globe_source_create(const BaseLand *base_land, LandMap map, const World *world,
                                 const Wakeup *on_progress);
void globe_source_destroy(GlobeSource *source);

void globe_source_ask(GlobeSource *source, GlobeTransfer *transfer, GlobeAskMessage ask);
// Appends the transfer's next message, if it is ready and the client's rate allows.
void globe_source_write(GlobeSource *source, GlobeTransfer *transfer, double now, Buffer *packet);
