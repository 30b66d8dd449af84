// A command as a list of words.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

enum {
    MAX_WORDS = 256,
};

// The words point into somebody else's text.
typedef struct {
    int count;
    const char *items[MAX_WORDS];
} Words;

// Splits a line in place at spaces. A word that starts with a double quote runs to the next one.
bool words_split(char *line, Words *words, Error *error);
// From words that each end in a NUL.
bool words_unpack(Bytes packed, Words *words, Error *error);
// Joins those from `first` on with spaces. False if they do not fit.
bool words_join(const Words *words, int first, char *text, size_t size);
