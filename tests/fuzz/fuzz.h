// What a libFuzzer target is made of. Each fuzz_*.c defines fuzz_start and fuzz_one.
#pragma once

#include "common/bytes.h"

// Sets up, and makes the first inputs with fuzz_add_seed.
void fuzz_start(void);
void fuzz_one(Bytes input);

void fuzz_add_seed(Bytes seed);
void fuzz_add_text_seed(const char *text);
// For parsers of files: returns the path of one that holds these bytes, until the next call.
const char *fuzz_as_file(Bytes contents);

// The failure shows as a crash on this line.
#define FUZZ_REQUIRE(condition) ((condition) ? (void)0 : abort())
