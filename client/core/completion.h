// Completes the word that a player is typing in the chat: a command, a player, a material or a
// keyword, by what the command takes there. Plain functions, for any thread.
#pragma once

#include "proto/messages.h"

enum {
    COMPLETION_WORD_SIZE = 48,
    COMPLETION_LIST_SIZE = 160, // about two lines of chat
};

typedef struct {
    // The list of a COMMANDS message. A released server sends none: then players and materials are
    // offered for every argument.
    Bytes commands;
    const char *const *players;
    size_t player_count;
} Vocabulary;

typedef struct {
    size_t count; // of words that fit; with none, the rest is empty
    size_t start; // the byte of the line at which the word starts
    // What to put in its place: the one word that fits, with a space after it unless it ends in
    // '=', or else as much as all have in common.
    char text[COMPLETION_WORD_SIZE + 1];
    char list[COMPLETION_LIST_SIZE]; // the words in order, and how many more if they do not all fit
} Completion;

// The line ends at the cursor. Letter case does not matter.
Completion completion_find(const Vocabulary *vocabulary, const char *line);

// True if the list of a COMMANDS message is well formed, and all its text is plain.
bool completion_check_commands(Bytes commands);
