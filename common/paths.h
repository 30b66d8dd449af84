// Where a user's files belong, and reading and replacing whole files. Any thread may call these.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

#include <limits.h>
#include <sys/types.h>

typedef enum {
    USER_CONFIG, // $XDG_CONFIG_HOME, else ~/.config
    USER_DATA,   // $XDG_DATA_HOME, else ~/.local/share
    USER_STATE,  // $XDG_STATE_HOME, else ~/.local/state
} UserFolder;

// FOLDER/farfield/NAME. Nothing is created.
bool path_for_user(UserFolder folder, const char *name, char path[PATH_MAX], Error *error);
// A file in the folder of the running program.
bool path_beside_program(const char *name, char path[PATH_MAX], Error *error);
// The file with `suffix` after a file's real name, whatever links lead to that.
bool path_beside(const char *file, const char *suffix, char path[PATH_MAX], Error *error);
bool path_exists(const char *path);
// Creates the missing folders that lead to a file, for their owner alone.
bool path_make_parents(const char *path, Error *error);

// Appends a file of at most `limit` bytes. A NUL follows it but is not counted.
bool file_read(const char *path, size_t limit, Buffer *contents, Error *error);
// Replaces a file durably and at once: a crash leaves the old contents or the new. A symbolic link
// to a file is followed, and that keeps its permissions; a new one gets `mode`, less the umask.
// A device or a pipe is simply written to.
bool file_write(const char *path, Bytes contents, mode_t mode, Error *error);
