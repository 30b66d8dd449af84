// Shares the workers and the bandwidth fairly among the players' streams.
#pragma once

#include "server/state/session.h"

// Grants as much of a wish as the settings allow.
void streaming_wish(const Server *server, Session *session, const View *wish);

// The planet goes out only when the client lacks no terrain.
void streaming_ask_globe(Server *server, Session *session, GlobeAskMessage ask);

// Sends the player others' edits nearby. Those do not wait for the stream's turn.
void streaming_send_deltas(Server *server, Session *session);
// Gives the streams turns, for about so long. True if some may have more to send.
bool streaming_send(Server *server, double seconds);
