// The fonts that text is drawn with: the one that is built in, and the system's for what it lacks.
//
// The system is first asked when a character needs it, so text in Latin, Greek or Cyrillic letters
// costs no search. For one thread; its creator destroys it.
#pragma once

#include "common/error.h"
#include "common/memory.h"

typedef struct Fonts Fonts;

typedef uint8_t FontId;

enum {
    FONT_BUILT_IN = 0, // it draws a character that it lacks as a box
};

// In pixels, from the pen on the baseline, with y downwards.
typedef struct {
    FontId font;
    uint16_t index;   // in its font
    uint32_t cluster; // the first of the characters that it stands for
    float x, y, advance;
} Glyph;

typedef ARRAY(Glyph) Glyphs;

// Some characters of one script, direction and font. Those around them decide how letters join.
typedef struct {
    const uint32_t *codes;
    size_t count;
    size_t first, end;
    FontId font;
    int size; // pixels an em
    bool right_to_left;
} TextRun;

typedef struct {
    int width, height;
    int left, top;         // from the pen to the top left corner
    bool coloured;         // an emoji; any other is white
    const uint8_t *pixels; // RGBA multiplied by alpha, until the next call
} GlyphImage;

Fonts *fonts_create(Error *error);
void fonts_destroy(Fonts *fonts);

// The first font that has all of these characters. False if there is none.
bool fonts_find(Fonts *fonts, const uint32_t *codes, size_t count, FontId *font);
// Appends a run's glyphs, from left to right.
void fonts_shape(Fonts *fonts, const TextRun *run, Glyphs *glyphs);
// Empty if there is nothing to draw.
GlyphImage fonts_render(Fonts *fonts, FontId id, uint16_t index, int size);
