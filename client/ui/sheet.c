#include "client/ui/sheet.h"

#include "common/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// In units: the least room that every screen fits in, and the most before things grow.
#define NEEDED_WIDTH 760.0f
#define NEEDED_HEIGHT 640.0f
#define ROOMY_HEIGHT 860.0f
#define SCALE_STEP 0.125f
#define SMALLEST_SCALE 0.375f
#define BASELINE_DROP 0.35f // ems from the middle of a line to its baseline
#define SHADOW_OPACITY 0.7f

float sheet_scale_for(int pixel_width, int pixel_height, double wish)
{
    float scale = wish > 0 ? (float)wish : MAX(1, (float)pixel_height / ROOMY_HEIGHT);
    float fitting = MIN((float)pixel_width / NEEDED_WIDTH, (float)pixel_height / NEEDED_HEIGHT);
    // In steps, so that dragging a window's edge does not paint every glyph at every size.
    return MAX(SMALLEST_SCALE, floorf(MIN(scale, fitting) / SCALE_STEP) * SCALE_STEP);
}

void sheet_clear(Sheet *sheet, int pixel_width, int pixel_height, float scale)
{
    atlas_recycle(sheet->atlas);
    sheet->pixel_width = pixel_width;
    sheet->pixel_height = pixel_height;
    sheet->scale = scale;
    sheet->width = (float)pixel_width / scale;
    sheet->height = (float)pixel_height / scale;
    sheet->quads.count = 0;
}

static float to_pixels(const Sheet *sheet, float units)
{
    return roundf(units * sheet->scale);
}

void sheet_box(Sheet *sheet, Rect rect, float radius, Colour colour)
{
    Rect place = {to_pixels(sheet, rect.x), to_pixels(sheet, rect.y),
                  MAX(1, to_pixels(sheet, rect.width)), MAX(1, to_pixels(sheet, rect.height))};
    float pixel_radius = MIN(radius * sheet->scale, MIN(place.width, place.height) / 2);
    ARRAY_PUSH(&sheet->quads, (SheetQuad){place, -1, -1, pixel_radius, colour});
}

static void add_sprite(Sheet *sheet, Sprite sprite, float x, float y, Colour colour)
{
    Rect place = {x + (float)sprite.left, y + (float)sprite.top, (float)sprite.width,
                  (float)sprite.height};
    if (sprite.width > 0)
        ARRAY_PUSH(&sheet->quads, (SheetQuad){place, (float)sprite.x, (float)sprite.y, 0, colour});
}

void sheet_icon(Sheet *sheet, Rect rect, Material material)
{
    Sprite icon = atlas_icon(sheet->atlas, material, (int)to_pixels(sheet, rect.width));
    add_sprite(sheet, icon, to_pixels(sheet, rect.x), to_pixels(sheet, rect.y), UINT32_MAX);
}

static Sprite next_glyph(Sheet *sheet, float size, const char **cursor)
{
    return atlas_glyph(sheet->atlas, text_next(cursor), (int)to_pixels(sheet, size));
}

float sheet_measure(Sheet *sheet, float size, const char *text, size_t length)
{
    float pixels = 0;
    for (const char *cursor = text; *cursor && (size_t)(cursor - text) < length;)
        pixels += next_glyph(sheet, size, &cursor).advance;
    return pixels / sheet->scale;
}

static void add_glyphs(Sheet *sheet, float x, float y, float size, Colour colour, const char *text)
{
    while (*text) {
        Sprite glyph = next_glyph(sheet, size, &text);
        add_sprite(sheet, glyph, roundf(x), y, colour);
        x += glyph.advance;
    }
}

float sheet_text(Sheet *sheet, float x, float y, TextStyle style, const char *text)
{
    float width = sheet_measure(sheet, style.size, text, SIZE_MAX);
    float left = to_pixels(sheet, x - width * (float)style.align / ALIGN_RIGHT);
    float baseline = to_pixels(sheet, y + style.size * BASELINE_DROP);
    if (style.shadow) {
        float offset = MAX(1, floorf(sheet->scale));
        add_glyphs(sheet, left + offset, baseline + offset, style.size,
                   colour_with_opacity(style.colour & 0xFF, SHADOW_OPACITY), text);
    }
    add_glyphs(sheet, left, baseline, style.size, style.colour, text);
    return width;
}

float sheet_printf(Sheet *sheet, float x, float y, TextStyle style, const char *format, ...)
{
    char text[KIB];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return sheet_text(sheet, x, y, style, text);
}

bool sheet_wrap(Sheet *sheet, float size, float width, const char **cursor, char *line,
                size_t line_size)
{
    const char *start = *cursor;
    const char *end = start;
    const char *last_space = NULL;
    for (float pixels = 0; *end && *end != '\n';) {
        const char *next = end;
        pixels += next_glyph(sheet, size, &next).advance;
        if (*end == ' ' && end > start)
            last_space = end;
        if (end > start && (pixels > width * sheet->scale || (size_t)(next - start) >= line_size)) {
            end = last_space ? last_space : end;
            break;
        }
        end = next;
    }
    snprintf(line, line_size, "%.*s", (int)(end - start), start);
    *cursor = end + (*end == ' ' || *end == '\n');
    return *start != '\0';
}

Colour colour_with_opacity(Colour colour, float opacity)
{
    return (colour & ~0xFFU) | (Colour)((float)(colour & 0xFF) * CLAMP(opacity, 0, 1));
}
