// Letting a player in, and telling them the terms they play on.
#pragma once

#include "server/state/session.h"

// Admits the session, or closes it with the reason.
void join_take_hello(Server *server, Session *session, const HelloMessage *hello);
// Lets in, or refuses, the next in the queue whose turn has come. NULL if there is none.
Session *join_take_queued(Server *server);

// Works out the player's role afresh, and sends it with their limits.
void join_send_rules(Server *server, Session *session);
