// How much a player may edit, how far off and how fast. Operators and terminals have no limits.
#pragma once

#include "server/state/session.h"

// False if too many of their requests are with the store already.
bool permissions_may_ask(Asker asker, Error *error);
// The ticket by which the store's result finds the asker. Zero if they may make no request.
uint64_t permissions_take_ticket(Server *server, Asker asker, Error *error);

// Whether the asker may fill a box by hand, which is charged to their rate if so.
bool permissions_allow_fill(Server *server, Asker asker, VoxelBox box, Error *error);
// The limits on an undo, which is charged as one voxel. The caller frees their fences.
bool permissions_allow_undo(Server *server, Asker asker, EditLimits *limits, Error *error);
// The limits on an operation, or on a redo if that is NULL.
bool permissions_allow_tool(Server *server, Asker asker, const Operation *operation,
                            EditLimits *limits, Error *error);
// A negative number gives some back.
void permissions_charge_tool(Server *server, Session *session, int64_t voxels);

// Both are zero for no limit.
double permissions_tool_reach(const Server *server, Asker asker);
int64_t permissions_tool_volume(const Server *server, Asker asker);
// False if a box is beyond that reach.
bool permissions_reach(const Server *server, Asker asker, VoxelBox box, Error *error);
