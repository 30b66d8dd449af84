// Where players are. The server takes their steps with the movement function and reports the
// result.
#pragma once

#include "server/state/session.h"

// In m/s. A float, because the client must predict with the very number that it is sent.
float motion_top_speed(const Server *server, const Session *session);

// False if the steps are malformed.
bool motion_take_input(Server *server, Session *session, const InputMessage *input);
// Checks the place, then moves the player.
bool motion_teleport(Server *server, Session *session, Point position, Error *error);
// The same, onto whatever is highest at that x and z.
bool motion_alight(Server *server, Session *session, Point position, Error *error);
// Puts a player somewhere, at rest, and rebuilds their view there.
void motion_place(Server *server, Session *session, Point position);

// Tells the player where they are, if that is due.
void motion_report(Server *server, Session *session);
