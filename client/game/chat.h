// What was said, and the line that the player is typing. Plain data: all zeros is ready for use,
// and chat_free releases it.
#pragma once

#include "client/core/completion.h"
#include "client/ui/editor.h"

enum {
    CHAT_KEPT = 1000,
    CHAT_RECALLED = 32,
    CHAT_PRESENCE_LINES = 4, // a minute, about who joined and left
};

typedef enum {
    CHAT_SAID,
    CHAT_NOTICE,
    CHAT_PRESENCE, // who joined or left
    CHAT_TROUBLE,
    CHAT_CHOICES, // of words to complete with
} ChatKind;

typedef struct {
    ChatKind kind;
    char *text;
    size_t name_length; // the text of what was said starts with "NAME: "
    double time;
} ChatEntry;

// Those who joined and left in the present minute.
typedef struct {
    double start;
    int lines;
    int joined, left; // that the last line stands for
} Presence;

typedef struct {
    ChatEntry entries[CHAT_KEPT]; // newest first
    int count;
    int scroll; // entries that are below the bottom of the list
    Presence presence;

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
// Takes the notice "NAME joined" or "NAME left", and returns false for any other. A minute's last
// such line counts all the rest, so that a crowd does not bury what is said.
bool chat_add_presence(Chat *chat, const char *notice, double now);

void chat_start_typing(Chat *chat, const char *text);
// Edits, recalls and scrolls. On Enter, returns the line if it is not blank; else NULL.
const char *chat_handle(Chat *chat, const UiEvent *event);
// Takes a completion of the text before the caret.
void chat_complete(Chat *chat, const Completion *completion);
