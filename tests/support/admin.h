// Administering a test's server, and checking what it refuses. Anything unexpected fails the test.
#pragma once

#include "tests/support/bot.h"

// Both run `farfield-server ctl` on world.db, with the command split at spaces. The output is valid
// until the next call.
const char *ctl_do(const char *command);
void ctl_refuses(const char *command, const char *reason);
// The HTTP response of a server that has metrics_port=auto. Valid until the next call.
const char *metrics_get(const TestServer *server, const char *path);

void bot_is_refused(Process *bot, const char *command, const char *reason);
// Waits for chat or a notice with this text in it.
void bot_await_line(Process *bot, const char *text);
// Waits until the server has put the bot out for this reason, and frees it.
void bot_await_end(Process *bot, const char *reason);

// Starts a bot with a short view and the key in NAME.key, and waits until it plays.
Process *bot_join(const TestServer *server, const char *name, const char *const *more);
// The same bot, turned away. `more` may name another identity.
void bot_cannot_join(const TestServer *server, const char *name, const char *const *more,
                     const char *reason);

void write_text_file(const char *path, const char *text);
