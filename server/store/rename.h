// Gives a world another name, together with all the files that go with it.
#pragma once

#include "common/error.h"

// `name` is a file's name, in the world's own folder. It replaces no file, and refuses a world that
// any program has open. After a failure everything is where it was.
bool world_file_rename(const char *world, const char *name, Error *error);
