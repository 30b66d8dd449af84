// How a server's owner reaches it: signals, the console, the control socket and the metrics.
//
// It belongs to the tick thread.
#pragma once

#include "common/cli.h"
#include "server/state/server.h"

#include <poll.h>

enum {
    ADMIN_WATCHED = 3, // descriptors
};

typedef struct Admin Admin;

// Call it before any thread starts, so that all of them leave the signals to admin_serve.
void admin_block_signals(void);

// Becomes the server's Owner. The command line is kept, for reading the settings again.
Admin *admin_create(Server *server, const Cli *cli, Error *error);
// Frees the socket's name and the metrics' port. Those who have called can still be answered.
void admin_stop_listening(Admin *admin);
// The server may be closed already.
void admin_destroy(Admin *admin);

// Before and after each poll.
void admin_watch(const Admin *admin, struct pollfd watched[ADMIN_WATCHED]);
void admin_notice(Admin *admin, const struct pollfd watched[ADMIN_WATCHED]);
// Deals with what was noticed. Never waits.
void admin_serve(Admin *admin);
