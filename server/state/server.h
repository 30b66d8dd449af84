// The running server: its parts, and the loop that turns them. All of it belongs to the tick
// thread.
#pragma once

#include "common/address_limiter.h"
#include "common/bucket.h"
#include "common/histogram.h"
#include "common/map.h"
#include "proto/link.h"
#include "server/state/access.h"
#include "server/state/config.h"
#include "server/state/roster.h"
#include "server/store/store.h"
#include "server/stream/globe_source.h"
#include "server/world/obstacles.h"
#include "server/world/world.h"

enum {
    SPARE_LINKS = 64, // beyond max_players, for those still joining or being told that it is full
};

typedef struct Admin Admin;
typedef struct Session Session;

// The time of day at the spawn, as it was at one moment.
typedef struct {
    double time_of_day, at;
} DayClock;

typedef struct Server {
    Config config;
    double now, started_at;
    bool stopping;
    Wakeup wakeup; // by workers and the store
    Admin *admin;  // NULL unless one is attached

    Store *store;
    bool store_failing; // as the players were last told
    World *world;
    uint64_t revision; // of the last edit
    Obstacles *obstacles;
    GlobeSource *globe;
    DayClock day;
    double clock_saved_at;

    LinkHost *host;
    PublicKey key;
    Access access;
    AddressLimiter wrong_passwords, new_names;
    Roster roster;
    ARRAY(Session *) sessions; // all open links
    Map players;               // the sessions that have joined, by id
    uint32_t last_id;
    uint64_t refusals; // of hellos

    Bucket terrain_allowance;
    size_t terrain_turn; // the session that is served first
    Buffer packet;       // scratch
    double next_presence;
    uint32_t presence_round;
    Histogram tick_times;
} Server;

// Opens the world and starts to listen. The caller closes the server.
Server *server_open(const Config *config, Error *error);
// Does all that is due. Returns how long the loop may sleep if nothing wakes it, in milliseconds.
int server_tick(Server *server);
// Serves until `stopping` is set. It needs an admin.
void server_run(Server *server);
// Tells the players, commits and frees everything. False if something could not be stored.
bool server_close(Server *server, Error *error);

// Puts changed settings into effect. Only reloadable ones may differ.
void server_reconfigure(Server *server, const Config *config);

void server_set_time_of_day(Server *server, double time_of_day);
double server_time_of_day(const Server *server);
