// Copies of a world, taken while it may be in use.
// Any thread may call these: each opens the world for itself.
#pragma once

#include "common/error.h"

#include <limits.h>

typedef struct {
    void (*report)(void *context, double fraction); // may be NULL
    void *context;
} Progress;

// A file that appears under its name only once it is whole and on the disk.
typedef struct {
    const char *path;
    char partial[PATH_MAX]; // where to write it meanwhile
} NewFile;

// Fails if the file exists.
bool new_file_begin(NewFile *file, const char *path, Error *error);
// Gives it its name if it was `written`, and removes it otherwise. True if it is now there.
bool new_file_end(NewFile *file, bool written, Error *error);

// The copy holds all that was committed before the call. It must not exist yet.
bool backup_copy(const char *world, const char *copy, Progress progress, Error *error);
