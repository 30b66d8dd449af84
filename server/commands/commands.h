// The commands. One table serves the console, the control socket and players' chat.
#pragma once

#include "server/commands/words.h"
#include "server/state/session.h"

// Checks the asker's role and the words, runs the command, and answers now or once it is done.
void commands_run(Server *server, Asker asker, const Words *words);

// Appends a line for each command that a role may use.
void commands_describe(Role role, const char *prefix, Buffer *text);
// True if the command's first argument is a file.
bool commands_takes_file(const char *name);
