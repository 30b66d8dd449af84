// Lays out UTF-8 text in any script: chooses fonts, shapes it, wraps it into lines, and puts each
// line in the order that it is read in.
//
// Measures are in pixels. A layout is plain data; its creator frees it.
#pragma once

#include "client/text/fonts.h"

// The room that one grapheme takes, for carets and underlines.
typedef struct {
    size_t first_byte;
    float x, width; // from the left of its line
    bool right_to_left;
} TextBox;

typedef struct {
    size_t first_glyph, end_glyph;
    size_t first_box, end_box;
    float width; // without the spaces at which it was wrapped
} TextLine;

typedef struct {
    int size;              // of an em
    Glyphs glyphs;         // with x counted from the left of their line
    ARRAY(TextBox) boxes;  // in the order of the text
    ARRAY(TextLine) lines; // none for empty text
    bool right_to_left;    // the first paragraph as a whole
} TextLayout;

// Lines end at '\n', and where they would pass `width`, which may be INFINITY.
TextLayout layout_text(Fonts *fonts, const char *text, int size, float width);
void layout_free(TextLayout *layout);

// Where on its line a caret stands that has so many bytes before it.
float layout_caret_x(const TextLayout *layout, size_t caret);
