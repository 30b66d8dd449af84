// How often clients send their steps. A packet costs the server far more than the steps in it, so
// in a crowd each client is asked to gather several: more with more players, and on a slower
// machine.
#pragma once

#include "server/state/session.h"

// Sets the server's pace.
void pace_update(Server *server);
// Tells a player of it, if it has changed.
void pace_report(const Server *server, Session *session);
