// What was said, and the line that the player is typing. Plain data: all zeros is ready for use,
// and chat_free releases it.
#pragma once

#include "client/core/completion.h"
#include "client/ui/editor.h"

enum {
    CHAT_KEPT = 200,
    CHAT_RECALLED = 32,
};

typedef enum {
    CHAT_SAID,
    CHAT_NOTICE,
    CHAT_TROUBLE,
    CHAT_CHOICES, // of words to complete with
} ChatKind;

typedef struct {
    ChatKind kind;
    char *text;
    size_t name_length; // the text of what was said starts with "NAME: "
    double time;
} ChatEntry;

typedef struct {
    ChatEntry entries[CHAT_KEPT]; // newest first
    int count;
    int scroll; // entries that are below the bottom of the list

    Editor editor;
    char choices[COMPLETION_LIST_SIZE]; // that Tab left open; empty after any other key
    Editor sent[CHAT_RECALLED];         // newest first
    int sent_count;
    int recalled; // how far back Up has gone
} Chat;

void chat_free(Chat *chat);

void chat_add_said(Chat *chat, const char *name, const char *text, double now);
// Trouble that repeats the newest entry only freshens it, since a held button asks again and again.
PRINTF_LIKE(4) void chat_add(Chat *chat, ChatKind kind, double now, const char *format, ...);

void chat_start_typing(Chat *chat, const char *text);
// Edits, recalls and scrolls. On Enter, returns the line if it is not blank; else NULL.
const char *chat_handle(Chat *chat, const UiEvent *event);
// Takes a completion of the text before the caret.
void chat_complete(Chat *chat, const Completion *completion);
