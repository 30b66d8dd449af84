#include "client/ui/atlas.h"

#include "client/assets/assets.h"
#include "client/ui/icon.h"
#include "common/map.h"

#include <ft2build.h>
#include <string.h>

#include FT_FREETYPE_H

enum {
    FIRST_SIDE = 512,
    LARGEST_SIDE = 4096,
    CHANNELS = 4,
    FIRST_ICON_CODE = 0x110000, // icons are kept as the characters after Unicode's last
    FIXED_POINT_ONE = 64,       // FreeType measures in 64ths of a pixel
};

struct Atlas {
    FT_Library library;
    FT_Face face;
    Icons icons;
    Map sprites;
    uint8_t *pixels;
    int side;
    int shelf_x, shelf_y, shelf_height; // sprites stand side by side on shelves
    int first_changed_row, end_changed_row;
    bool full;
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
        .library = atlas->library,
        .face = atlas->face,
        .icons = atlas->icons,
        .pixels = memory_zeroed((size_t)side * (size_t)side, CHANNELS),
        .side = side,
    };
}

Atlas *atlas_create(Error *error)
{
    Atlas *atlas = NEW(Atlas);
    Bytes font = asset_find("font.ttf");
    if (FT_Init_FreeType(&atlas->library) ||
        FT_New_Memory_Face(atlas->library, font.data, (FT_Long)font.size, 0, &atlas->face)) {
        error_set(error, "FreeType cannot read the font that this program was built with");
        atlas_destroy(atlas);
        return NULL;
    }
    start_afresh(atlas, FIRST_SIDE);
    return atlas;
}

void atlas_destroy(Atlas *atlas)
{
    if (!atlas)
        return;
    forget_sprites(atlas);
    icons_free(&atlas->icons);
    FT_Done_FreeType(atlas->library);
    free(atlas);
}

void atlas_recycle(Atlas *atlas)
{
    if (atlas->full)
        start_afresh(atlas, MIN(2 * atlas->side, LARGEST_SIDE));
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

static void paint_glyph(Atlas *atlas, Sprite *sprite, uint32_t code, int size)
{
    if (FT_Set_Pixel_Sizes(atlas->face, 0, (FT_UInt)size) ||
        FT_Load_Char(atlas->face, code, FT_LOAD_RENDER | FT_LOAD_NO_BITMAP))
        return;
    FT_GlyphSlot glyph = atlas->face->glyph;
    sprite->left = glyph->bitmap_left;
    sprite->top = -glyph->bitmap_top;
    sprite->advance = (float)glyph->advance.x / FIXED_POINT_ONE;
    place(atlas, sprite, (int)glyph->bitmap.width, (int)glyph->bitmap.rows);
    for (int y = 0; y < sprite->height; y++)
        for (int x = 0; x < sprite->width; x++)
            memset(pixel_at(atlas, sprite->x + x, sprite->y + y),
                   glyph->bitmap.buffer[y * glyph->bitmap.pitch + x], CHANNELS);
}

static Sprite find_sprite(Atlas *atlas, uint32_t code, int size)
{
    uint64_t key = (uint64_t)size << 32 | code;
    Sprite *sprite = map_get(&atlas->sprites, key);
    if (sprite)
        return *sprite;
    sprite = NEW(Sprite);
    map_put(&atlas->sprites, key, sprite);
    if (code < FIRST_ICON_CODE)
        paint_glyph(atlas, sprite, code, size);
    else if (place(atlas, sprite, size, size))
        icon_paint(&atlas->icons, (Material)(code - FIRST_ICON_CODE), size,
                   pixel_at(atlas, sprite->x, sprite->y), (size_t)atlas->side * CHANNELS);
    return *sprite;
}

Sprite atlas_glyph(Atlas *atlas, uint32_t code, int size)
{
    return find_sprite(atlas, code, size);
}

Sprite atlas_icon(Atlas *atlas, Material material, int size)
{
    return find_sprite(atlas, FIRST_ICON_CODE + material, size);
}

AtlasChanges atlas_take_changes(Atlas *atlas)
{
    int first = atlas->first_changed_row;
    AtlasChanges changes = {atlas->side, first, atlas->end_changed_row - first,
                            pixel_at(atlas, 0, first)};
    atlas->first_changed_row = atlas->end_changed_row = 0;
    return changes;
}
