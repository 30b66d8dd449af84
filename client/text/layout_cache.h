// Keeps layouts from one frame to the next, since most text on screen stands still.
//
// For one thread. All zeros is an empty one; its creator frees it.
#pragma once

#include "client/text/layout.h"
#include "common/map.h"

typedef struct {
    Map layouts;
    size_t bytes;
} LayoutCache;

void layout_cache_free(LayoutCache *cache);
// Between frames: empties it if it has grown large.
void layout_cache_trim(LayoutCache *cache);
// As layout_text. The result lasts until the next trim.
const TextLayout *layout_cache_get(LayoutCache *cache, Fonts *fonts, const char *text, int size,
                                   float width);
