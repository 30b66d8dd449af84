// What a command is written with: its row in a group's table, the call that its function gets, and
// helpers that read arguments. To add a command, give the file of its group a function and a row.
#pragma once

#include "server/commands/words.h"
#include "server/state/session.h"

typedef struct CommandCall CommandCall;

typedef struct {
    const char *name;
    const char *usage; // placeholders in capitals, and keywords in lower case
    const char *kinds; // see proto/arguments.h
    Role role;         // the least that may use it
    // Returns false with the call's `error` set, or true with any `output`.
    bool (*run)(CommandCall *call);
    const char *help;
} Command;

// Commands that `help` lists together. No command may have a group's name.
typedef struct {
    const char *name;
    const Command *commands; // the last has no name
} CommandGroup;

struct CommandCall {
    Server *server;
    const Command *command;
    Asker asker;
    Author author;      // in the log and the history
    const Words *words; // with the command's name first
    const char *const *arguments;
    int count; // of arguments, as many as the command's kinds allow

    Buffer output;
    Error error;
    bool deferred;     // something else will answer
    bool puts_records; // in the store, so a success is answered only once they are saved
};

enum {
    PLACE_WORDS = 3,
};

// What the asker types before a command's name.
const char *call_prefix(const CommandCall *call);

// These set the call's error when they fail. `first` and `index` count arguments from zero.

// Says how the command is used, and returns false.
bool call_misused(CommandCall *call);
// The player of that name who is in the game.
Session *call_find_player(CommandCall *call, const char *name);
// The arguments from `first` on, as one line.
bool call_text(CommandCall *call, int first, char text[CHAT_SIZE]);
// X, Y, Z and, if there is another argument, W. Each is a number, or with a leading '~' an offset
// from where a player stands. Without W, theirs is kept.
bool call_place(CommandCall *call, int first, const Session *from, Point4 *place);
// Three such words, within the asker's slice.
bool call_voxel(CommandCall *call, int first, VoxelPos *voxel);
// A ticket for a request to the store, whose result is then the answer. Zero if there is none.
uint64_t call_defer(CommandCall *call);
