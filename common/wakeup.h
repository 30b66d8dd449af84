// A descriptor that any thread or signal handler can make readable, to end another's poll().
#pragma once

#include "common/error.h"

typedef struct {
    int fd;
} Wakeup;

bool wakeup_open(Wakeup *wakeup, Error *error);
void wakeup_close(Wakeup *wakeup);

// Accepts NULL, for code whose owner does not sleep.
void wakeup_signal(const Wakeup *wakeup);
// The sleeper calls this before it looks for work, so that no signal is lost.
void wakeup_clear(const Wakeup *wakeup);
