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

// Call it before any thread starts, so that all of them leave the signals to admin_serve.
void admin_block_signals(void);

// Attaches itself to the server. The command line is kept, for reading the settings again.
Admin *admin_create(Server *server, const Cli *cli, Error *error);
// Closes the server, and only then answers those who asked it to stop. Returns as server_close.
bool admin_close_server(Admin *admin, Error *error);

// Before and after each poll.
void admin_watch(const Admin *admin, struct pollfd watched[ADMIN_WATCHED]);
void admin_notice(Admin *admin, const struct pollfd watched[ADMIN_WATCHED]);
// Deals with what was noticed. Never waits.
void admin_serve(Admin *admin);

void admin_answer(Admin *admin, uint32_t terminal, bool ok, const char *text);
// The terminal gets its answer once the server is closed.
void admin_await_stop(Admin *admin, uint32_t terminal);
// Reads the settings, the bans and the allowlist again, and reports what that changed and what it
// could not. After a failure all is as it was.
bool admin_reload(Admin *admin, Buffer *report, Error *error);
