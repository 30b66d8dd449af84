// Finds out from the history who made a voxel what it is. For the writer thread.
#pragma once

#include "server/store/editor.h"

// Words the answer for a player. False if the voxel's chunk is damaged.
bool blame_voxel(Database *db, Editor *editor, Voxel4 voxel, int64_t now, Buffer *answer,
                 Error *error);
