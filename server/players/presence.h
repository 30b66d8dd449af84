// Tells players where the others are: often of those who move nearby, and now and then of all in
// sight. Each is told of a bounded number, the nearest most often, however large the crowd.
#pragma once

#include "server/state/session.h"

// Notes where everybody is, if a new round is due.
void presence_update(Server *server);
// Appends a player's part of the round, if they have not had it, to a packet for the motion
// channel. It sends and empties the packet whenever that is full.
void presence_send(Server *server, Session *viewer, Buffer *packet);
