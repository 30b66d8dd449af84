// The commands of a bot's script. Each runs to its end, keeping the connection served meanwhile.
#pragma once

#include "client/bot/bot.h"

// Runs one line, which it may change, and appends the answer: a JSON object. False if that is not
// ok.
bool bot_run_command(Bot *bot, char *line, Buffer *answer);
// Appends the answer to something that failed.
void bot_write_failure(Buffer *answer, const Error *error);
// Appends a line for each command, for --help.
void bot_list_commands(Buffer *text);
