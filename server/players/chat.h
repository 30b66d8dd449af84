// What players type.
#pragma once

#include "server/players/session.h"

// Passes a line on to everybody, and answers the request.
void chat_take(Server *server, Session *session, const SayMessage *say);
