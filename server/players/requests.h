// Routes what arrives from clients to whatever deals with it.
#pragma once

#include "server/players/session.h"

void requests_take_event(Server *server, const LinkEvent *event);
