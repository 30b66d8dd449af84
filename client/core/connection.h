// One call to a server: the link, serviced by its owner or by a thread of its own.
//
// One thread owns a connection and makes every call. Its creator destroys it.
#pragma once

#include "client/core/dialler.h"

typedef struct Connection Connection;

typedef struct {
    Dialler *dialler; // must outlive the connection
    bool threaded;
    bool never_times_out;
} ConnectionDesc;

typedef struct {
    uint64_t received, sent; // bytes
    double round_trip;
} Traffic;

Connection *connection_open(const ConnectionDesc *desc, double now, Error *error);
void connection_close(Connection *connection, CloseReason reason);

// Takes the events that have arrived. Read them all with connection_next before the next call.
void connection_receive(Connection *connection, double now);
// The event's `link` is not to be used.
bool connection_next(Connection *connection, LinkEvent *event);
// On the control channel, and straight onto the wire.
void connection_send(Connection *connection, Bytes packet);

int connection_fd(const Connection *connection);
Traffic connection_traffic(Connection *connection);
