// Reads text files however an editor saved them.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

// Fills an empty buffer with the file as UTF-8, without byte-order marks or no-break spaces, and
// with every line ending in '\n'. UTF-16 and UTF-32 are converted. A NUL follows the text but is
// not counted, and there is none inside it. The caller frees the buffer, also after a failure.
bool textfile_read(const char *path, Buffer *text, Error *error);
