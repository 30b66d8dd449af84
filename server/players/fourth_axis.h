// Players' steps along the hidden axis, their turns, and their peeks.
#pragma once

#include "server/state/session.h"

// Tells a player how often they may do either. If it is never, they are brought to w = 0.
void fourth_axis_send_rules(Server *server, Session *session);

// Goes as far as the body can. False if that is not the whole way.
bool fourth_axis_shift(Server *server, Session *session, int32_t metres, Error *error);
bool fourth_axis_turn(Server *server, Session *session, Error *error);
// It does nothing for a player who may not step.
void fourth_axis_peek(Server *server, Session *session, bool on);
