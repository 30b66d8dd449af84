// One picture that holds every glyph and icon in use, each painted when it is first asked for.
//
// No GL: the canvas renderer uploads what changed. For one thread; its creator destroys it.
#pragma once

#include "client/text/fonts.h"
#include "common/material.h"

typedef struct Atlas Atlas;

// In pixels.
typedef struct {
    int x, y, width, height; // in the atlas; empty for a space, or if there was no room
    int left, top;           // from the pen on the baseline to the sprite's top left corner
    bool coloured;           // it has colours of its own, and takes none from the text
} Sprite;

// Whole rows of RGBA, with colours multiplied by alpha.
typedef struct {
    int side; // of the whole atlas, which is square
    int first_row, row_count;
    const uint8_t *pixels; // of the first row; valid until the next call on the atlas
} AtlasChanges;

// It borrows the fonts.
Atlas *atlas_create(Fonts *fonts);
void atlas_destroy(Atlas *atlas);

// Between frames: if the atlas ran out of room, starts it afresh. It grows, up to a limit, only if
// a single frame filled it.
void atlas_recycle(Atlas *atlas);

// `size` is the height of an em.
Sprite atlas_glyph(Atlas *atlas, const Glyph *glyph, int size);
// A cube of the material, in a square with sides of `size`.
Sprite atlas_icon(Atlas *atlas, Material material, int size);

AtlasChanges atlas_take_changes(Atlas *atlas);
