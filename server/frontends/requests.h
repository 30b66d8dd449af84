// Routes what arrives from clients to whatever deals with it.
#pragma once

#include "server/state/session.h"

void requests_take_event(Server *server, const LinkEvent *event);
