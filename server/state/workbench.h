// What one user of the building tools has in hand. Plain data: all zeros is nothing, and its owner
// releases the clipboard.
#pragma once

#include "server/voxels/clipboard.h"

// A request that is with the store.
typedef struct {
    bool pending;
    uint32_t number; // as its asker numbered it
} Task;

typedef struct {
    VoxelPos corners[2]; // of the selection. It stays where it is on a step along the hidden axis
    bool has_corner[2];
    bool turned; // as the slice was when they were set
    Clipboard clipboard;

    Task tool;        // there is one at a time, since the next may need its clipboard
    int64_t reserved; // voxels of clipboard that it may bring back
    Task watched;     // whose progress is reported
    double watched_since;
    double reported_at; // when its progress was last sent
    int notices;        // of it in the chat
} Workbench;
