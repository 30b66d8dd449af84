// Shared by client.c, which keeps the connection, and requests.c, which asks things of the server.
#pragma once

#include "client/core/backlog.h"
#include "client/core/client.h"
#include "client/core/connection.h"
#include "client/core/remote_state.h"

struct Client {
    ClientState state;
    Error trouble;
    CloseReason close_reason;
    RemoteState remote;

    char *host, *known_servers_path;
    Dialler dialler;
    ConnectionDesc call;
    HelloMessage hello;
    bool guest;
    Lens lens;
    bool hand_lamp;
    int attempts, max_attempts; // to reconnect

    Connection *connection; // NULL between attempts, and at the end
    double deadline;        // for the welcome, or between attempts for the next
    Traffic earlier;        // on connections that are over
    Backlog backlog;
    Buffer outbox;
    double now, next_steps; // the time of the last update, and of the next packet of steps alone
    uint32_t last_request;
    double next_planet_ask;
};

// The message leaves with the next flush, or sooner.
void client_queue(Client *client, Message *message);
