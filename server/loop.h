// Turns a server's parts: the players' business first, and then land for as long as there is time.
// It is the top layer: only programs call it.
#pragma once

#include "server/frontends/admin.h"
#include "server/lifetime.h"

// One turn of the loop: does all that is due. Returns how long the loop may sleep if nothing wakes
// it, in milliseconds. The admin may be NULL.
int server_turn(Server *server, Admin *admin);
// Serves until `stopping` is set, and then closes the server.
bool server_run(Server *server, Admin *admin, Error *error);
