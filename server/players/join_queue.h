// Lets newcomers in no faster than the server can take them, in the order that they came, and tells
// those who wait their place. Whoever is playing is never put out for them.
#pragma once

#include "server/state/session.h"

// For a caller who may join. True if they are to join now; otherwise they are queued.
bool join_queue_enter(Server *server, Session *session, const HelloMessage *hello);
// Takes out the next whose turn has come, or returns NULL. Their hello is in the session.
Session *join_queue_next(Server *server);
// Tells those who wait where they stand, now and then.
void join_queue_report(Server *server);
