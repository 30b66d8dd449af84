#include "client/text/fonts.h"

#include "client/assets/assets.h"

#include <fontconfig/fontconfig.h>
#include <hb-ft.h>
#include <math.h>
#include <string.h>
#include <unicode/uchar.h>

#define FIXED_POINT_ONE 64.0F // FreeType and HarfBuzz measure in 64ths of a pixel

enum {
    MOST_FONTS = 64,      // open at once, whatever a stranger's chat asks for
    LARGEST_GLYPH = 1024, // pixels
    CHANNELS = 4,
    EMOJI_SELECTOR = 0xFE0F,
};

typedef struct {
    FT_Face face;
    hb_font_t *shaper;
    int candidate; // its place among the system's
    int size;      // that it is set to
    float shrink;  // below 1 for a font of pictures, which come in one large size
} Font;

struct Fonts {
    FT_Library library;
    Font open[MOST_FONTS];
    int count;
    hb_buffer_t *buffer;
    ARRAY(uint8_t) pixels;

    bool asked_system;
    FcConfig *config;
    FcFontSet *candidates; // the best first; NULL if there are none
};

static FontId add_font(Fonts *fonts, FT_Face face, int candidate)
{
    fonts->open[fonts->count] = (Font){.face = face, .candidate = candidate};
    return (FontId)fonts->count++;
}

Fonts *fonts_create(Error *error)
{
    Fonts *fonts = NEW(Fonts);
    Bytes file = asset_find("font.ttf");
    FT_Face face;
    if (FT_Init_FreeType(&fonts->library) ||
        FT_New_Memory_Face(fonts->library, file.data, (FT_Long)file.size, 0, &face)) {
        error_set(error, "FreeType cannot read the font that this program was built with");
        fonts_destroy(fonts);
        return NULL;
    }
    add_font(fonts, face, -1);
    fonts->buffer = hb_buffer_create();
    return fonts;
}

void fonts_destroy(Fonts *fonts)
{
    if (!fonts)
        return;
    for (int i = 0; i < fonts->count; i++)
        hb_font_destroy(fonts->open[i].shaper);
    hb_buffer_destroy(fonts->buffer);
    FT_Done_FreeType(fonts->library);
    if (fonts->candidates)
        FcFontSetDestroy(fonts->candidates);
    if (fonts->config)
        FcConfigDestroy(fonts->config);
    free(fonts->pixels.items);
    free(fonts);
}

// The order follows the user's language, which decides between Chinese and Japanese forms.
static void ask_system(Fonts *fonts)
{
    fonts->asked_system = true;
    fonts->config = FcInitLoadConfigAndFonts();
    if (!fonts->config)
        return;
    FcPattern *wish = FcNameParse((const FcChar8 *)"sans-serif");
    memory_require(wish && FcConfigSubstitute(fonts->config, wish, FcMatchPattern));
    FcDefaultSubstitute(wish);
    FcResult result;
    fonts->candidates = FcFontSort(fonts->config, wish, FcFalse, NULL, &result);
    FcPatternDestroy(wish);
}

// Joiners and the like steer the shaper, and need no glyph.
static bool is_invisible(uint32_t code)
{
    return u_hasBinaryProperty((UChar32)code, UCHAR_DEFAULT_IGNORABLE_CODE_POINT);
}

static bool built_in_has(const Fonts *fonts, const uint32_t *codes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!FT_Get_Char_Index(fonts->open[FONT_BUILT_IN].face, codes[i]) &&
            !is_invisible(codes[i]))
            return false;
    return true;
}

static bool candidate_has(const FcPattern *candidate, const uint32_t *codes, size_t count)
{
    FcCharSet *characters;
    if (FcPatternGetCharSet(candidate, FC_CHARSET, 0, &characters) != FcResultMatch)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!FcCharSetHasChar(characters, codes[i]) && !is_invisible(codes[i]))
            return false;
    return true;
}

static bool is_set(const FcPattern *candidate, const char *property)
{
    FcBool value;
    return FcPatternGetBool(candidate, property, 0, &value) == FcResultMatch && value;
}

static bool open_candidate(Fonts *fonts, int candidate, FontId *font)
{
    for (int i = 0; i < fonts->count; i++) {
        *font = (FontId)i;
        if (fonts->open[i].candidate == candidate)
            return true;
    }
    const FcPattern *pattern = fonts->candidates->fonts[candidate];
    FcChar8 *path;
    int index = 0;
    FT_Face face;
    FcPatternGetInteger(pattern, FC_INDEX, 0, &index);
    if (fonts->count == MOST_FONTS ||
        FcPatternGetString(pattern, FC_FILE, 0, &path) != FcResultMatch ||
        FT_New_Face(fonts->library, (const char *)path, index, &face))
        return false;
    *font = add_font(fonts, face, candidate);
    return true;
}

static bool find_in_system(Fonts *fonts, const uint32_t *codes, size_t count, bool coloured,
                           FontId *font)
{
    if (!fonts->asked_system)
        ask_system(fonts);
    for (int i = 0; fonts->candidates && i < fonts->candidates->nfont; i++) {
        const FcPattern *candidate = fonts->candidates->fonts[i];
        if (candidate_has(candidate, codes, count) &&
            is_set(candidate, coloured ? FC_COLOR : FC_OUTLINE) && open_candidate(fonts, i, font))
            return true;
    }
    return false;
}

bool fonts_find(Fonts *fonts, const uint32_t *codes, size_t count, FontId *font)
{
    bool emoji = u_hasBinaryProperty((UChar32)codes[0], UCHAR_EMOJI_PRESENTATION) ||
                 (count > 1 && codes[1] == EMOJI_SELECTOR);
    if (emoji && find_in_system(fonts, codes, count, true, font))
        return true;
    *font = FONT_BUILT_IN;
    return built_in_has(fonts, codes, count) || find_in_system(fonts, codes, count, false, font);
}

static Font *font_at_size(Fonts *fonts, FontId id, int size)
{
    Font *font = &fonts->open[id];
    FT_Face face = font->face;
    if (font->shaper && font->size == size)
        return font;
    font->size = size;
    font->shrink = 1;
    if (FT_IS_SCALABLE(face))
        FT_Set_Pixel_Sizes(face, 0, (FT_UInt)size);
    else if (FT_Select_Size(face, face->num_fixed_sizes - 1) == 0)
        font->shrink = (float)size / (float)MAX(face->size->metrics.y_ppem, 1);
    if (!font->shaper) {
        font->shaper = hb_ft_font_create_referenced(face);
        hb_ft_font_set_load_flags(font->shaper, FT_LOAD_COLOR); // hinted, as they are drawn
    }
    hb_ft_font_changed(font->shaper);
    return font;
}

void fonts_shape(Fonts *fonts, const TextRun *run, Glyphs *glyphs)
{
    const Font *font = font_at_size(fonts, run->font, run->size);
    hb_buffer_t *buffer = fonts->buffer;
    hb_buffer_clear_contents(buffer);
    hb_buffer_add_utf32(buffer, run->codes, (int)run->count, (unsigned)run->first,
                        (int)(run->end - run->first));
    hb_buffer_set_direction(buffer, run->right_to_left ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_guess_segment_properties(buffer);
    hb_shape(font->shaper, buffer, NULL, 0);

    unsigned count;
    const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(buffer, NULL);
    float unit = font->shrink / FIXED_POINT_ONE;
    for (unsigned i = 0; i < count; i++)
        ARRAY_PUSH(glyphs,
                   (Glyph){run->font, (uint16_t)infos[i].codepoint, infos[i].cluster,
                           (float)places[i].x_offset * unit, (float)-places[i].y_offset * unit,
                           (float)places[i].x_advance * unit});
}

// The mean of the bitmap's pixels that fall in one pixel of the image.
static void shrink_pixel(const FT_Bitmap *bitmap, const GlyphImage *image, int x, int y,
                         uint8_t *rgba)
{
    static const int from_bgra[CHANNELS] = {2, 1, 0, 3};
    int left = x * (int)bitmap->width / image->width;
    int top = y * (int)bitmap->rows / image->height;
    int width = MAX(1, (x + 1) * (int)bitmap->width / image->width - left);
    int height = MAX(1, (y + 1) * (int)bitmap->rows / image->height - top);
    for (int channel = 0; channel < CHANNELS; channel++) {
        int sum = 0;
        for (int i = 0; i < width * height; i++) {
            const uint8_t *row = bitmap->buffer + (top + i / width) * bitmap->pitch;
            int column = left + i % width;
            sum += row[image->coloured ? CHANNELS * column + from_bgra[channel] : column];
        }
        rgba[channel] = (uint8_t)(sum / (width * height));
    }
}

GlyphImage fonts_render(Fonts *fonts, FontId id, uint16_t index, int size)
{
    const Font *font = font_at_size(fonts, id, size);
    FT_Int32 flags = FT_IS_SCALABLE(font->face) ? FT_LOAD_NO_BITMAP : 0;
    if (FT_Load_Glyph(font->face, index, flags | FT_LOAD_RENDER | FT_LOAD_COLOR))
        return (GlyphImage){0};
    FT_GlyphSlot glyph = font->face->glyph;
    const FT_Bitmap *bitmap = &glyph->bitmap;
    GlyphImage image = {
        .width = (int)lroundf((float)bitmap->width * font->shrink),
        .height = (int)lroundf((float)bitmap->rows * font->shrink),
        .left = (int)lroundf((float)glyph->bitmap_left * font->shrink),
        .top = (int)lroundf((float)-glyph->bitmap_top * font->shrink),
        .coloured = bitmap->pixel_mode == FT_PIXEL_MODE_BGRA,
    };
    if ((!image.coloured && bitmap->pixel_mode != FT_PIXEL_MODE_GRAY) ||
        MAX(image.width, image.height) > LARGEST_GLYPH)
        return (GlyphImage){0};
    ARRAY_RESERVE(&fonts->pixels, (size_t)(image.width * image.height * CHANNELS) + 1);
    for (int i = 0; i < image.width * image.height; i++)
        shrink_pixel(bitmap, &image, i % image.width, i / image.width,
                     fonts->pixels.items + CHANNELS * i);
    image.pixels = fonts->pixels.items;
    return image;
}
