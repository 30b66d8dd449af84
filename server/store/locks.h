// The locks on a world's file, beyond SQLite's own. docs/save-format.md describes them.
//
// Each belongs to a descriptor and ends when that is closed. Closing it also drops SQLite's locks
// on the file in the whole process, so close the database first.
#pragma once

#include "common/error.h"

// Keeps other writers out, released ones too. The file must be open for reading and writing.
bool lock_take_writer(int file, Error *error);
// True if a writer holds its lock through another descriptor.
bool lock_has_writer(int file);

// For a reader that cannot make the -wal and -shm files by which SQLite would know of it. It asks
// writers to keep their commits in the log, so that the file itself stays as it is.
void lock_take_freeze(int file, double patience_seconds);
// True if somebody has asked for that.
bool lock_has_freeze(int file);

// Keeps every other SQLite connection out. It fails if there is one.
bool lock_keep_readers_out(int file, Error *error);
