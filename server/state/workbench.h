// What one user of the building tools has in hand. Plain data: all zeros is nothing, and its owner
// releases the clipboard.
#pragma once

#include "server/voxels/clipboard.h"

typedef struct {
    VoxelPos corners[2]; // of the selection. It stays where it is on a step along the hidden axis
    bool has_corner[2];
    bool turned; // as the slice was when they were set
    Clipboard clipboard;

    bool has_tool_at_work; // there is one at a time, since the next may need its clipboard
    int64_t reserved;      // voxels of clipboard that it may bring back
    int64_t prepaid;       // voxels, so that leaving before it is done saves nothing

    bool watching;    // a request that is with the store, to report its progress
    uint32_t watched; // as its asker numbered it
    double watched_since;
    double reported_at; // when its progress was last sent
    int notices;        // of it in the chat
} Workbench;
