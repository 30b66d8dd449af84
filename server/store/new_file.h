// Making and renaming files without ever replacing one. Any thread may call these.
#pragma once

#include "common/error.h"

#include <limits.h>

// A file that appears under its name only once it is whole and on the disk.
typedef struct {
    const char *path;
    char partial[PATH_MAX]; // where to write it meanwhile
} NewFile;

// Fails if the file exists.
bool new_file_begin(NewFile *file, const char *path, Error *error);
// Gives it its name if it was `written`, and removes it otherwise. True if it is now there.
bool new_file_end(NewFile *file, bool written, Error *error);

// False, with errno set, if the new name is taken or the renaming fails.
bool rename_if_new(const char *from, const char *to);
