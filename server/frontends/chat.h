// What players type.
#pragma once

#include "server/state/session.h"

// Passes a line on to everybody, or runs it if it is a command, and answers the request.
void chat_take(Server *server, Session *session, const SayMessage *say);
// Tells a player which commands they may use, unless they know already.
void chat_offer_commands(Session *session);
