// One run of a command, and the functions behind the table in commands.c.
#pragma once

#include "server/commands/words.h"
#include "server/state/session.h"

typedef struct {
    Server *server;
    Asker asker;
    Author author;      // in the log and the history
    const Words *words; // with the command's name first
    const char *const *arguments;
    int count; // of arguments, within the table's bounds

    Buffer output;
    Error error;
    bool deferred; // something else will answer
} CommandCall;

// Each returns false with `error` set, or true with any `output`.

// people.c
bool command_who(CommandCall *call);
bool command_players(CommandCall *call);
bool command_kick(CommandCall *call);
bool command_ban(CommandCall *call);
bool command_unban(CommandCall *call);
bool command_allow(CommandCall *call);
bool command_disallow(CommandCall *call);
bool command_role(CommandCall *call);
bool command_release(CommandCall *call);

// places.c
bool command_tp(CommandCall *call);
bool command_fill(CommandCall *call);
bool command_undo(CommandCall *call);
bool command_rollback(CommandCall *call);
bool command_import(CommandCall *call);
bool command_backup(CommandCall *call);

// service.c
bool command_status(CommandCall *call);
bool command_say(CommandCall *call);
bool command_time(CommandCall *call);
bool command_reload(CommandCall *call);
bool command_stop(CommandCall *call);

// These set the call's error when they fail.

// Says how the command is used, and returns false.
bool call_misused(CommandCall *call);
// The player of that name who is in the game.
Session *call_find_player(CommandCall *call, const char *name);
// The arguments from `first` on, as one line.
bool call_text(CommandCall *call, int first, char text[CHAT_SIZE]);
