// Edits, from a player's request through the store's commit to everybody's view.
#pragma once

#include "server/players/session.h"

// Both answer the request: at once if they refuse it, and otherwise after the commit.
void edits_fill(Server *server, Session *session, uint32_t request, VoxelBox box,
                Material material);
void edits_undo(Server *server, Session *session, uint32_t request);

// Applies and confirms what the store has committed, and passes on news of its health.
void edits_take_results(Server *server);
