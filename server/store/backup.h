// Copies of a world, taken while it may be in use.
// Any thread may call these: each opens the world for itself.
#pragma once

#include "common/error.h"

typedef struct {
    void (*report)(void *context, double fraction); // may be NULL
    void *context;
} Progress;

// The copy holds all that was committed before the call. It must not exist yet.
bool backup_copy(const char *world, const char *copy, Progress progress, Error *error);
