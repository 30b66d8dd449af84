// Runs a bot's commands from standard input, answering each on standard output.
#pragma once

#include "client/core/client.h"

typedef enum {
    SCRIPT_OK,
    SCRIPT_COMMAND_FAILED,
    SCRIPT_NO_SERVER, // it could not join, or lost the server; `error` says why
} ScriptOutcome;

ScriptOutcome script_run(const ClientDesc *desc, Error *error);
