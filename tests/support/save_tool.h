// Runs farfield-save, and fails the test unless it exits as expected.
#pragma once

#include "tests/support/process.h"

// Gives its Outcome, as process_expect does.
#define SAVE_TOOL_EXITS(code, ...) process_expect(code, ARGS(PROGRAM("farfield-save"), __VA_ARGS__))
// Its standard output, after a success.
#define SAVE_TOOL(...) (SAVE_TOOL_EXITS(0, __VA_ARGS__)->out)
