// The commands that tools have yet to send. The server runs one of a player's tools at a time, so
// each waits for the answer to the last. Plain data: all zeros is empty.
#pragma once

#include "proto/messages.h"

enum {
    TOOL_QUEUE_SIZE = 16,
};

// What the player is shown once a command has succeeded.
typedef enum {
    SHOW_ANSWER,
    SHOW_NOTHING, // what it did is plain to see, and it may come many times a second
    SHOW_GHOST,   // the answer, and the clipboard ready to place
} ToolOutcome;

typedef struct {
    char text[CHAT_SIZE];
    ToolOutcome outcome;
    const char *verb, *direction; // of a step; else NULL
    int metres;
} ToolCommand;

typedef struct {
    ToolCommand commands[TOOL_QUEUE_SIZE];
    int count;
    uint32_t request; // that the first was sent as; zero until then
} ToolQueue;

// A full queue drops it: keys that far ahead of the server are no longer meant.
PRINTF_LIKE(3) void tool_queue_add(ToolQueue *queue, ToolOutcome outcome, const char *format, ...);
// "/VERB METRES DIRECTION". It joins a like step that still waits, so a spun wheel is soon caught
// up with. The strings are kept, and so must be constants.
void tool_queue_add_step(ToolQueue *queue, const char *verb, int metres, const char *direction);
// Drops those that have not been sent.
void tool_queue_abandon(ToolQueue *queue);
// Takes the answer to the first. Those behind a failure counted on it, and are dropped.
ToolOutcome tool_queue_finish(ToolQueue *queue, bool ok);
