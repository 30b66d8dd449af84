// Files embedded at build time: shaders/, data/paths/ and the font. Any thread may read them.
#pragma once

#include "common/bytes.h"

typedef struct {
    const char *name; // the path in the source tree, or "font.ttf"
    Bytes contents;   // followed by a NUL that the size does not count
} Asset;

// Ends with a null name.
extern const Asset asset_table[];

// The contents of an asset, or null data if there is none of that name.
Bytes asset_find(const char *name);
