// Where UTF-8 text divides into graphemes, words and lines, by Unicode's rules. Thai, Chinese and
// the like, which have no spaces, divide by a dictionary. Any thread may call these.
#pragma once

#include "common/util.h"

typedef enum {
    BREAK_GRAPHEME, // what a reader takes for one character
    BREAK_WORD,     // a run of spaces and each punctuation mark count as words
    BREAK_LINE,
} BreakKind;

// Sets `breaks[i]` to whether there is one before byte i, for i from 0 to `length`.
void breaks_find(BreakKind kind, const char *text, size_t length, bool *breaks);
// The nearest break on one side of a byte offset, or else that end of the text.
size_t break_before(BreakKind kind, const char *text, size_t at);
size_t break_after(BreakKind kind, const char *text, size_t at);

// True if its first letter is of a script that is written from the right.
bool text_is_right_to_left(const char *text);
