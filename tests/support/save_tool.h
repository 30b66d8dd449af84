// Runs farfield-save, and fails the test unless it exits as expected.
#pragma once

#include "tests/support/process.h"

// Returns what it printed, which is valid until the next call.
const Outcome *save_tool_expect(int code, const char *const *argv);

#define SAVE_TOOL_EXITS(code, ...) \
    save_tool_expect(code, ARGS(PROGRAM("farfield-save"), __VA_ARGS__))
// Its standard output, after a success.
#define SAVE_TOOL(...) (SAVE_TOOL_EXITS(0, __VA_ARGS__)->out)
