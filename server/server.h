// The running server: its parts, and the loop that turns them. All of it belongs to the tick
// thread.
#pragma once

#include "common/bucket.h"
#include "common/histogram.h"
#include "common/map.h"
#include "proto/link.h"
#include "server/config.h"
#include "server/players/roster.h"
#include "server/store/store.h"
#include "server/world/obstacles.h"
#include "server/world/world.h"

typedef struct Session Session;

// The time of day, as it was at one moment.
typedef struct {
    double time_of_day, at;
} DayClock;

typedef struct Server {
    Config config;
    double now;
    bool stopping;
    Wakeup wakeup; // by workers and the store

    Store *store;
    bool store_failing; // as the players were last told
    World *world;
    uint64_t revision; // of the last edit
    Obstacles *obstacles;
    DayClock day;

    LinkHost *host;
    Roster roster;
    ARRAY(Session *) sessions; // all open links
    Map players;               // the sessions that have joined, by id
    uint32_t last_id;

    Bucket terrain_allowance;
    size_t terrain_turn; // the session that is served first
    Buffer packet;       // scratch
    double next_presence;
    uint32_t presence_round;
    Histogram tick_times;
} Server;

// Opens the world and starts to listen. The caller closes the server.
Server *server_open(const Config *config, Error *error);
// Serves until `stopping` is set, or `stop_fd` becomes readable.
void server_run(Server *server, int stop_fd);
// Tells the players, commits and frees everything. False if something could not be stored.
bool server_close(Server *server, Error *error);

double server_time_of_day(const Server *server);
