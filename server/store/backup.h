// Copies of a world, taken while it may be in use, and the folder that keeps the scheduled ones.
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

// Backups in a folder are named after the world and their time: NAME-20260501T183000Z.db. Those
// that were asked for end in -manual.db, and are neither counted nor deleted.
typedef struct {
    char world[PATH_MAX];
    char folder[PATH_MAX];
    int keep; // zero keeps all
} BackupShelf;

// Adds a backup, and says where in `copy`. After a scheduled one it deletes the oldest.
bool backup_shelve(const BackupShelf *shelf, bool scheduled, char copy[PATH_MAX], Error *error);
// When the newest scheduled backup was taken, in Unix seconds; zero if there is none.
int64_t backup_newest(const BackupShelf *shelf);
