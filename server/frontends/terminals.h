// Where the server's owner types commands: standard input, and callers on the control socket.
//
// It belongs to the tick thread. Its creator destroys it.
#pragma once

#include "server/commands/words.h"

enum {
    TERMINAL_CONSOLE = 1, // callers on the socket have higher numbers, which are never used again
};

typedef struct Terminals Terminals;

// Each command is owed one terminals_answer, now or later. The words last for the call.
typedef void TerminalCommand(void *context, uint32_t terminal, const Words *words);

// A control socket that cannot be opened is logged, and the console works without it.
Terminals *terminals_create(const char *world_path, TerminalCommand *run, void *context,
                            Error *error);
void terminals_destroy(Terminals *terminals);

// Gives up the control socket. Those who have called already can still be answered.
void terminals_stop_listening(Terminals *terminals);

// Readable when there is something to serve.
int terminals_fd(const Terminals *terminals);
// Never waits.
void terminals_serve(Terminals *terminals);
// Does nothing if that caller has gone.
void terminals_answer(Terminals *terminals, uint32_t terminal, bool ok, const char *text);
