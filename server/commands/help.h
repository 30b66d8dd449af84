// Lists and explains the commands. A chat shows ten lines, so there it gives a group at a time.
#pragma once

#include "server/commands/call.h"

// Appends a line for each command that a role may use.
void help_list_all(Role role, const char *prefix, Buffer *text);
// Appends the same commands as the list of a COMMANDS message.
void help_encode(Role role, Buffer *list);
// The command `help`.
bool help_answer(CommandCall *call);
