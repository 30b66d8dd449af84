// Opens a server's parts, and closes them.
#pragma once

#include "server/state/server.h"

// Opens the world and starts to listen. The caller closes the server, or runs it (loop.h).
Server *server_open(const Config *config, Error *error);
// Tells the players, commits and frees everything. False if something could not be stored.
bool server_close(Server *server, Error *error);
