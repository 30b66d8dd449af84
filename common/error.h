// The one way to report a failure: return false or NULL, and say why in the caller's Error.
#pragma once

#include "common/util.h"

// The message is one line that a person can act on, without a final full stop.
typedef struct {
    char message[512];
} Error;

// Both return false, so that a failing path can end in `return error_set(...)`.
PRINTF_LIKE(2) bool error_set(Error *error, const char *format, ...);
// Puts context before the present message: "context: message".
PRINTF_LIKE(2) bool error_wrap(Error *error, const char *format, ...);
