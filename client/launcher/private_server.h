// The server that a player gets without naming one: a farfield-server on loopback, behind a
// password that only this process knows. Main thread only; its starter stops it.
#pragma once

#include "client/launcher/launch.h"
#include "client/launcher/worlds.h"

typedef struct PrivateServer PrivateServer;

// Serves the chosen world, or the launch's if that is NULL, and returns once it listens. A
// spectator is served from a copy of the world, so that it changes nothing and can go on while the
// world is open in a game.
PrivateServer *private_server_start(const Launch *launch, const PrivateWorld *chosen, Error *error);
// Waits until the world is saved and closed.
void private_server_stop(PrivateServer *server);

bool private_server_serves(const PrivateServer *server, const char *path);
uint16_t private_server_port(const PrivateServer *server);
const char *private_server_password(const PrivateServer *server);

// Chat can import only from WORLD.imports, so this links a file into there. Returns the name to
// import it by, or NULL. The link lasts until it is taken back, another is lent or the server
// stops.
const char *private_server_lend_file(PrivateServer *server, const char *path, Error *error);
void private_server_take_file_back(PrivateServer *server);

// Passes its warnings and errors on to our log. False if it has ended.
bool private_server_update(PrivateServer *server, Error *error);
