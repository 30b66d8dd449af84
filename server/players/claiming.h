// Making, sharing and giving up claims. Each change is saved. Operators may change anybody's.
#pragma once

#include "server/state/session.h"

// The box is in the player's slice; its height does not count.
const Claim *claiming_add(Server *server, Session *session, VoxelBox box, Error *error);
void claiming_remove(Server *server, Claim *claim);
// Lets a player edit in a claim, or stops that.
bool claiming_trust(Server *server, Claim *claim, const char *name, bool trusted, Error *error);
// For a name that passes to somebody else: gives up its claims, and the trust in it.
void claiming_forget(Server *server, const char *name);

// Square metres that a player has claimed.
int64_t claiming_area(const Server *server, const char *name);
