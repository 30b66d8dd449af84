// The keys of servers that this player has joined: a text file with a line `HOST:PORT KEY` each.
#pragma once

#include "proto/link.h"

// True if the key is the one on file for this server, or the first seen, which is then recorded.
// The file's folder must exist.
bool known_servers_check(const char *path, const char *host, uint16_t port, const PublicKey *key,
                         Error *error);
