// What the server has told of the player's building tools. Plain data: all zeros is a server that
// has none.
#pragma once

#include "proto/messages.h"

typedef struct {
    bool offered;
    ToolsMessage limits;
    SelectionMessage selection;
    struct {
        Blob *preview; // a chunk's payload, which may not decode; NULL if it is empty
        int level;
        VoxelBox box;
        uint32_t version; // rises with each change
    } clipboard;
    bool working; // a request of the player's is taking long
    TaskMessage task;
} ToolState;

// Leaves it all zeros.
void tool_state_free(ToolState *tools);
// Takes a TOOLS, SELECTION, CLIPBOARD or TASK. False if it is malformed.
bool tool_state_take(ToolState *tools, const Message *message);
// Call it with each request that is answered.
void tool_state_finish(ToolState *tools, uint32_t request);
