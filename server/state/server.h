// All that a running server knows. It belongs to the tick thread, and server/lifetime.h opens and
// closes it.
#pragma once

#include "common/address_limiter.h"
#include "common/bucket.h"
#include "common/map.h"
#include "proto/link.h"
#include "server/state/access.h"
#include "server/state/config.h"
#include "server/state/roster.h"
#include "server/state/tick_meter.h"
#include "server/state/whereabouts.h"
#include "server/state/workbench.h"
#include "server/store/store.h"
#include "server/stream/globe_source.h"
#include "server/stream/stream.h"
#include "server/world/obstacles.h"
#include "server/world/world.h"

enum {
    SPARE_LINKS = 64, // beyond max_players, for those still joining or being told that it is full
};

typedef struct Session Session;

typedef struct {
    uint64_t hash; // see name_hash
    Session *session;
} PlayerName;

// The time of day at the spawn, as it was at one moment.
typedef struct {
    double time_of_day, at;
} DayClock;

// The way back to whoever runs the server, which the front end of their terminals fills in. All
// zeros if there is none.
typedef struct {
    void (*answer)(void *context, uint32_t terminal, bool ok, const char *text);
    // Reads the settings afresh, from wherever they came at the start.
    bool (*read_settings)(void *context, Config *config, Error *error);
    void *context;
} Owner;

typedef struct Server {
    Config config;
    double now, started_at;
    bool stopping;
    ARRAY(uint32_t) stoppers; // terminals that get their answer once the world is closed
    Wakeup wakeup;            // by workers and the store
    Owner owner;

    Store *store;
    bool store_failing; // as the players were last told
    World *world;
    uint64_t revision; // of the last edit
    Obstacles *obstacles;
    GlobeSource *globe;
    GlobeSource *map; // of imported land, for clients that know of it; otherwise NULL
    DayClock day;
    double clock_saved_at;

    LinkHost *host;
    PublicKey key;
    Access access;
    AddressLimiter wrong_passwords, new_names;
    Roster roster;
    ClaimList claims;            // by id
    Workbench console_workbench; // which all terminals share
    ARRAY(Session *) sessions;   // all open links
    Map players;                 // the sessions that have joined, by id
    ARRAY(PlayerName) names;     // of those, in no order
    ARRAY(Session *) queue;      // those that wait to, the next first
    Bucket join_allowance, chat_allowance;
    uint32_t last_id;
    uint64_t refusals; // of hellos

    Bucket terrain_allowance;
    size_t terrain_turn;    // the session that is served first
    size_t streams, lenses; // that were busy at the last count
    double streams_counted_at;
    ARRAY(Stream *) stopped_streams; // of players who have left, until there is time to free them
    Buffer packet;                   // scratch
    Whereabouts whereabouts;
    TickMeter ticks;
    int pace; // steps that each client is asked to gather for one packet; zero with few players
    double next_pace;
} Server;
