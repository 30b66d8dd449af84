// Where players are. The server takes their steps with the movement function and reports the
// result.
#pragma once

#include "server/state/session.h"

// In m/s. A float, because the client must predict with the very number that it is sent.
float motion_top_speed(const Server *server, const Session *session);

// False if the steps are malformed.
bool motion_take_input(Server *server, Session *session, const InputMessage *input);
// False if the server, or the player's game, has no fourth axis.
bool motion_may_leave_home(const Server *server, const Session *session, Error *error);
// Checks the place, then moves the player.
bool motion_teleport(Server *server, Session *session, Slice slice, Point position, Error *error);
// The same, onto whatever is highest at that x and z of their slice.
bool motion_alight(Server *server, Session *session, Point position, Error *error);
// The same, to a place on real land. Without a height, that is on the ground or the water.
bool motion_go_to_geo(Server *server, Session *session, GeoPlace place, Error *error);
// Puts a player somewhere, at rest, and rebuilds their view there.
void motion_place(Server *server, Session *session, Slice slice, Point position);
// The same onto the surface at w = 0, for one who may not be in the slice where they were.
void motion_bring_home(Server *server, Session *session, Slice from, Point position);
// Moves a player to a slice that is parallel to theirs. They keep their speed, and their rings.
void motion_cross(Server *server, Session *session, Slice slice);

// Appends where the player is to a packet for the motion channel, if that is due.
void motion_report(Server *server, Session *session, Buffer *packet);
