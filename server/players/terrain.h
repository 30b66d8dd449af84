// Shares the workers and the bandwidth fairly among the players' streams.
#pragma once

#include "server/players/session.h"

// Grants as much of a wish as the settings allow.
void terrain_wish(const Server *server, Session *session, const View *wish);

// The planet goes out only when the client lacks no terrain.
void terrain_ask_globe(Server *server, Session *session, GlobeAskMessage ask);

// Gives every stream a turn. True if some have more to send.
bool terrain_send(Server *server);
