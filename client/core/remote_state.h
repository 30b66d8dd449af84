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
    RemotePlayers players;
    Planet planet;
    ToolState tools;
    FarLights lights;
    Peek *peek; // NULL unless the player peeks

    QueueMessage queue; // all zeros unless the server has said to wait
    double queue_at;
    bool welcomed;
    int version; // of the protocol in use
    Point spawn;
    ImportedMessage imported;
    RulesMessage rules;
    int pace; // steps to gather for one packet
    AxisMessage axis;
    Slice body_slice, land_slice;
    bool crossing;   // the next PLACE is that of a step along the hidden axis
    Buffer commands; // the list of the last COMMANDS
    ClockMessage clock;
    double clock_at;
    View view;
    ProgressMessage progress;
    uint32_t asked_token, synced_token;
    bool needs_sync; // the view has jumped since it was last asked for

    ARRAY(uint32_t) requests; // that have no result yet
    ARRAY(QueuedEvent) events;
    size_t events_read;
} RemoteState;

void remote_state_init(RemoteState *remote, const View *view);
void remote_state_free(RemoteState *remote);

// False if the server has broken the protocol.
bool remote_state_take_packet(RemoteState *remote, Bytes packet, double now);
// Fails the open requests and forgets the other players. The land stays until the next welcome.
void remote_state_lose_server(RemoteState *remote, const char *why);
// Forgets the land too, before a new server sends its own.
void remote_state_restart(RemoteState *remote);

void remote_state_notice(RemoteState *remote, const char *text);
void remote_state_finish_request(RemoteState *remote, uint32_t request, bool ok, uint64_t revision,
                                 const char *text);
bool remote_state_next_event(RemoteState *remote, ClientEvent *event);
Completion remote_state_complete(const RemoteState *remote, const char *own_name, const char *line);
