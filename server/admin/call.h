// One run of a command, and the functions behind the table in commands.c.
#pragma once

#include "server/admin/words.h"
#include "server/players/session.h"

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
} Call;

// Each returns false with `error` set, or true with any `output`.

// people.c
bool command_who(Call *call);
bool command_players(Call *call);
bool command_kick(Call *call);
bool command_ban(Call *call);
bool command_unban(Call *call);
bool command_allow(Call *call);
bool command_disallow(Call *call);
bool command_role(Call *call);
bool command_release(Call *call);

// places.c
bool command_tp(Call *call);
bool command_fill(Call *call);
bool command_undo(Call *call);
bool command_rollback(Call *call);
bool command_import(Call *call);
bool command_backup(Call *call);

// service.c
bool command_status(Call *call);
bool command_say(Call *call);
bool command_time(Call *call);
bool command_reload(Call *call);
bool command_stop(Call *call);

// These set the call's error when they fail.

// Says how the command is used, and returns false.
bool call_misused(Call *call);
// The player of that name who is in the game.
Session *call_find_player(Call *call, const char *name);
// The arguments from `first` on, as one line.
bool call_text(Call *call, int first, char text[CHAT_SIZE]);
