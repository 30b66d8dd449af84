#include "client/text/layout_cache.h"

#include <string.h>
#include <xxhash.h>

enum {
    MOST_BYTES = MIB, // a screen full of text takes a tenth of it
};

void layout_cache_free(LayoutCache *cache)
{
    MAP_EACH (slot, &cache->layouts) {
        layout_free(slot->value);
        free(slot->value);
    }
    map_free(&cache->layouts);
    *cache = (LayoutCache){0};
}

void layout_cache_trim(LayoutCache *cache)
{
    if (cache->bytes > MOST_BYTES)
        layout_cache_free(cache);
}

const TextLayout *layout_cache_get(LayoutCache *cache, Fonts *fonts, const char *text, int size,
                                   float width)
{
    float measures[] = {(float)size, width};
    uint64_t key = XXH3_64bits_withSeed(text, strlen(text), XXH3_64bits(measures, sizeof measures));
    TextLayout *layout = map_get(&cache->layouts, key);
    if (layout)
        return layout;
    layout = NEW(TextLayout);
    *layout = layout_text(fonts, text, size, width);
    map_put(&cache->layouts, key, layout);
    cache->bytes += sizeof *layout + layout->glyphs.capacity * sizeof(Glyph) +
                    layout->boxes.capacity * sizeof(TextBox) +
                    layout->lines.capacity * sizeof(TextLine);
    return layout;
}
