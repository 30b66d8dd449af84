// Edits, from a player's request through the store's commit to everybody's view.
#pragma once

#include "server/state/session.h"

// Unless they refuse, both answer the asker after the commit.
bool edits_fill(Server *server, Asker asker, VoxelBox box, Material material, Error *error);
bool edits_undo(Server *server, Asker asker, Error *error);

// Applies and confirms what the store has committed, and passes on news of its health.
void edits_take_results(Server *server);
// The same for every request that the store still has, so that a stop answers them truthfully.
void edits_await_results(Server *server);
