// Opens a server, turns its parts, and closes it. It is the top layer: only programs call it.
#pragma once

#include "server/frontends/admin.h"

// Opens the world and starts to listen. The caller closes the server, or runs it.
Server *server_open(const Config *config, Error *error);
// Does all that is due. Returns how long the loop may sleep if nothing wakes it, in milliseconds.
// The admin may be NULL.
int server_tick(Server *server, Admin *admin);
// Tells the players, commits and frees everything. False if something could not be stored.
bool server_close(Server *server, Error *error);
// Serves until `stopping` is set, and then closes the server.
bool server_run(Server *server, Admin *admin, Error *error);
