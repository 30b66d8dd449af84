// The building tools' way to the store and back: selections, clipboards and progress.
#pragma once

#include "server/state/session.h"

// Tells a player how far their tools reach.
void tools_send_rules(Server *server, Session *session);

// False, with what to do about it, unless both corners are set.
bool tools_selection(Server *server, Asker asker, VoxelBox *box, Error *error);
// Sets corner 0 or 1, if it is in the world and within reach.
bool tools_select(Server *server, Asker asker, int corner, VoxelPos voxel, Error *error);
// The same for both. Neither changes unless both may.
bool tools_select_box(Server *server, Asker asker, VoxelBox box, Error *error);
void tools_deselect(Server *server, Asker asker);

// The asker's clipboard, to be changed in place. NULL if it is empty or about to be replaced.
Clipboard *tools_clipboard(Server *server, Asker asker, Error *error);
// Call it after changing that.
void tools_show_clipboard(Server *server, Asker asker);

// Unless they refuse, these answer the asker once the store is done. The first takes over the
// operation either way; `copies` says that it fills the clipboard.
bool tools_use(Server *server, Asker asker, Operation *operation, bool copies, Error *error);
bool tools_redo(Server *server, Asker asker, Error *error);
bool tools_load(Server *server, Asker asker, VoxelReader *read, VoxelFile file, Error *error);

// Takes any result of the store's that is for this asker.
void tools_take_result(Server *server, Asker asker, const StoreResult *result);
// Tells a player how far a long request of theirs has come, if that is due.
void tools_report_progress(Server *server, Session *session);
