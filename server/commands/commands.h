// Runs commands, alike for the console, the control socket and players' chat.
#pragma once

#include "server/commands/words.h"
#include "server/state/session.h"

// Checks the asker's role and the words, runs the command, and answers now or once it is done.
void commands_run(Server *server, Asker asker, const Words *words);

// True if the command's first argument is a file.
bool commands_takes_file(const char *name);
