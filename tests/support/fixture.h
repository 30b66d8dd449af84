// The text fixtures, to which each release adds a file.
#pragma once

#include "common/bytes.h"

// Appends tests/fixtures/STEM-1.txt, STEM-2.txt and so on. There must be a first.
void fixture_read_all(const char *stem, Buffer *text);
