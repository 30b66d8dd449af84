#include "client/ui/atlas.h"

#include "client/ui/icon.h"
#include "common/map.h"

#include <string.h>

enum {
    FIRST_SIDE = 512,
    LARGEST_SIDE = 4096,
    CHANNELS = 4,
    ICON_FONT = UINT8_MAX + 1, // icons are kept as the glyphs of a font that cannot exist
};

struct Atlas {
    Fonts *fonts;
    Icons icons;
    Map sprites;
    uint8_t *pixels;
    int side;
    int shelf_x, shelf_y, shelf_height; // sprites stand side by side on shelves
    int first_changed_row, end_changed_row;
    bool full;
    bool has_old_sprites; // of earlier frames, which may no longer be on screen
};

static void forget_sprites(Atlas *atlas)
{
    MAP_EACH (slot, &atlas->sprites)
        free(slot->value);
    map_free(&atlas->sprites);
    free(atlas->pixels);
}

static void start_afresh(Atlas *atlas, int side)
{
    forget_sprites(atlas);
    *atlas = (Atlas){
        .fonts = atlas->fonts,
        .icons = atlas->icons,
        .pixels = memory_zeroed((size_t)side * (size_t)side, CHANNELS),
        .side = side,
    };
}

Atlas *atlas_create(Fonts *fonts)
{
    Atlas *atlas = NEW(Atlas);
    atlas->fonts = fonts;
    start_afresh(atlas, FIRST_SIDE);
    return atlas;
}

void atlas_destroy(Atlas *atlas)
{
    if (!atlas)
        return;
    forget_sprites(atlas);
    icons_free(&atlas->icons);
    free(atlas);
}

void atlas_recycle(Atlas *atlas)
{
    if (atlas->full)
        start_afresh(atlas, MIN(atlas->side * (atlas->has_old_sprites ? 1 : 2), LARGEST_SIDE));
    else
        atlas->has_old_sprites = atlas->sprites.count > 0;
}

static uint8_t *pixel_at(const Atlas *atlas, int x, int y)
{
    return atlas->pixels + ((size_t)y * (size_t)atlas->side + (size_t)x) * CHANNELS;
}

// Finds the sprite a place, or leaves it empty.
static bool place(Atlas *atlas, Sprite *sprite, int width, int height)
{
    if (atlas->shelf_x + width > atlas->side) {
        atlas->shelf_y += atlas->shelf_height;
        atlas->shelf_x = atlas->shelf_height = 0;
    }
    if (width > atlas->side || atlas->shelf_y + height > atlas->side) {
        atlas->full = true;
        return false;
    }
    sprite->x = atlas->shelf_x;
    sprite->y = atlas->shelf_y;
    sprite->width = width;
    sprite->height = height;
    atlas->shelf_x += width;
    atlas->shelf_height = MAX(atlas->shelf_height, height);
    if (atlas->end_changed_row == atlas->first_changed_row)
        atlas->first_changed_row = sprite->y;
    atlas->end_changed_row = sprite->y + atlas->shelf_height;
    return true;
}

static void paint_glyph(Atlas *atlas, Sprite *sprite, GlyphImage image)
{
    *sprite = (Sprite){.left = image.left, .top = image.top, .coloured = image.coloured};
    size_t row_bytes = (size_t)image.width * CHANNELS;
    if (image.pixels && place(atlas, sprite, image.width, image.height))
        for (int y = 0; y < image.height; y++)
            memcpy(pixel_at(atlas, sprite->x, sprite->y + y), image.pixels + y * row_bytes,
                   row_bytes);
}

static Sprite find_sprite(Atlas *atlas, uint32_t font, uint16_t index, int size)
{
    uint64_t key = (uint64_t)size << 32 | font << 16 | index;
    Sprite *sprite = map_get(&atlas->sprites, key);
    if (sprite)
        return *sprite;
    sprite = NEW(Sprite);
    map_put(&atlas->sprites, key, sprite);
    if (font != ICON_FONT)
        paint_glyph(atlas, sprite, fonts_render(atlas->fonts, (FontId)font, index, size));
    else if (place(atlas, sprite, size, size))
        icon_paint(&atlas->icons, (Material)index, size, pixel_at(atlas, sprite->x, sprite->y),
                   (size_t)atlas->side * CHANNELS);
    return *sprite;
}

Sprite atlas_glyph(Atlas *atlas, const Glyph *glyph, int size)
{
    return find_sprite(atlas, glyph->font, glyph->index, size);
}

Sprite atlas_icon(Atlas *atlas, Material material, int size)
{
    return find_sprite(atlas, ICON_FONT, material, size);
}

AtlasChanges atlas_take_changes(Atlas *atlas)
{
    int first = atlas->first_changed_row;
    AtlasChanges changes = {atlas->side, first, atlas->end_changed_row - first,
                            pixel_at(atlas, 0, first)};
    atlas->first_changed_row = atlas->end_changed_row = 0;
    return changes;
}
