// UTF-8 text that came from people, and the rules that keep it harmless.
#pragma once

#include "common/util.h"

enum {
    TEXT_INVALID = 0xFFFD, // stands for bytes that are not UTF-8
};

// Decodes the character at *cursor and steps over it. Returns 0, and stays, at the end.
uint32_t text_next(const char **cursor);

// True for valid UTF-8 without control characters, line separators or direction overrides.
bool text_is_plain(const char *text);
// Overwrites whatever is not plain with '?'.
void text_sanitise(char *text);

// Copies as many whole characters as fit, and terminates. False if any were left out.
bool text_copy(char *destination, size_t size, const char *source);
