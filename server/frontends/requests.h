// Routes what arrives from clients to whatever deals with it.
#pragma once

#include "server/state/session.h"

void requests_take_event(Server *server, const LinkEvent *event);
// Lets in those whose turn in the queue has come, and takes what they have sent meanwhile.
void requests_take_queued(Server *server);
