// What a client knows of the game, and how the server's messages change it. It does no I/O, so any
// bytes can be put to it without a server. Only client.c and tests use it.
#pragma once

#include "client/core/client.h"
#include "client/core/predictor.h"

typedef struct {
    ClientEvent event;
    char *name, *text; // owned
} QueuedEvent;

typedef struct {
    Replica *replica;
    Predictor predictor;
    Crowd crowd;
    Planet planet;

    bool welcomed;
    Point spawn;
    RulesMessage rules;
    ClockMessage clock;
    double clock_at;
    View view;
    ProgressMessage progress;
    uint32_t asked_token, synced_token;
    bool needs_sync; // the view has jumped since it was last asked for

    ARRAY(uint32_t) requests; // that have no result yet
    ARRAY(QueuedEvent) events;
    size_t events_read;
} Game;

void game_init(Game *game, const View *view);
void game_free(Game *game);

// False if the server has broken the protocol.
bool game_take_packet(Game *game, Bytes packet, double now);
// Fails the open requests and forgets the other players. The land stays until the next welcome.
void game_lose_server(Game *game, const char *why);
// Forgets the land too, before a new server sends its own.
void game_restart(Game *game);

void game_notice(Game *game, const char *text);
void game_finish_request(Game *game, uint32_t request, bool ok, uint64_t revision,
                         const char *text);
bool game_next_event(Game *game, ClientEvent *event);
