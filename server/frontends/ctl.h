// The control socket of a running server: WORLD.ctl, beside the world and for its owner alone.
//
// A request is a command's words, each ending in a NUL, and then the end of the stream. The answer
// is CTL_ANSWER_OK or CTL_ANSWER_FAILED, text, and the end of the stream.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

#include <limits.h>

enum {
    CTL_MAX_REQUEST = 16 * KIB,
    CTL_ANSWER_OK = '+',
    CTL_ANSWER_FAILED = '-',
};

typedef enum {
    CTL_OK,
    CTL_FAILED, // the server refused the command, or could not be reached
    CTL_NO_SERVER,
} CtlResult;

// Runs one admin command and waits for it, however long it takes. On CTL_OK its output is appended
// to `output`, with a NUL after it; otherwise `error` says why. The server has its own working
// directory, so paths among the words must be absolute.
CtlResult ctl_send(const char *world_path, int count, const char *const *words, Buffer *output,
                   Error *error);

// For the server, which must already have the world to itself. Returns a listening socket that
// does not block, or -1. The caller closes it and removes `socket_path`.
int ctl_listen(const char *world_path, char socket_path[PATH_MAX], Error *error);
