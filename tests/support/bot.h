// Driving farfield-bot, and reading flat JSON. Anything unexpected fails the test.
#pragma once

#include "common/coords.h"
#include "tests/support/process.h"

// Ends with process_finish(bot, 0), which returns 1 if any of its commands failed.
Process *bot_start(const char *address, const char *name, const char *const *more);

// Both return the answer, which is valid until the bot's next. bot_do asserts that it is ok.
PRINTF_LIKE(2) const char *bot_try(Process *bot, const char *format, ...);
PRINTF_LIKE(2) const char *bot_do(Process *bot, const char *format, ...);

// The voxel that its feet are in.
VoxelPos bot_where(Process *bot);
// True if it holds that material there.
bool bot_sees(Process *bot, VoxelPos voxel, const char *material);

// The first field of that name, which must be there.
double json_number(const char *json, const char *key);
// Without its quotes and with its escapes left in, cut to fit.
void json_text(const char *json, const char *key, char *text, size_t size);
bool json_text_is(const char *json, const char *key, const char *text);
bool json_ok(const char *json);
