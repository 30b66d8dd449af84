// One line of plain UTF-8 that is being typed. Plain data: all zeros is an empty line.
#pragma once

#include "client/ui/event.h"
#include "common/util.h"

enum {
    EDITOR_SIZE = 256, // bytes, with the NUL
};

typedef struct {
    char text[EDITOR_SIZE];
    size_t caret; // bytes before it; never inside a character
} Editor;

// Puts the caret at the end.
void editor_set(Editor *editor, const char *text);
// In place of the bytes between `from` and the caret, as many whole graphemes as fit. Line breaks
// and tabs become spaces, and other control characters are left out.
void editor_replace(Editor *editor, size_t from, const char *text);
// Moves and erases by graphemes. In a line that runs from the right, Left goes forwards.
void editor_handle(Editor *editor, const UiEvent *event);
