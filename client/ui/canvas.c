#include "client/ui/canvas.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

// In units: the least room that every screen fits in, and the most before things grow.
#define NEEDED_WIDTH 760.0f
#define NEEDED_HEIGHT 640.0f
#define ROOMY_HEIGHT 860.0f
#define SCALE_STEP 0.125f
#define SMALLEST_SCALE 0.375f
#define BASELINE_DROP 0.35f // ems from the middle of a line to its baseline
#define SHADOW_OPACITY 0.7f

bool canvas_open(Canvas *canvas, Error *error)
{
    *canvas = (Canvas){.fonts = fonts_create(error)};
    if (canvas->fonts)
        canvas->atlas = atlas_create(canvas->fonts);
    return canvas->fonts != NULL;
}

void canvas_close(Canvas *canvas)
{
    ARRAY_FREE(&canvas->quads);
    layout_cache_free(&canvas->layouts);
    atlas_destroy(canvas->atlas);
    fonts_destroy(canvas->fonts);
}

float canvas_scale_for(int pixel_width, int pixel_height, double wish)
{
    float scale = wish > 0 ? (float)wish : MAX(1, (float)pixel_height / ROOMY_HEIGHT);
    float fitting = MIN((float)pixel_width / NEEDED_WIDTH, (float)pixel_height / NEEDED_HEIGHT);
    // In steps, so that dragging a window's edge does not paint every glyph at every size.
    return MAX(SMALLEST_SCALE, floorf(MIN(scale, fitting) / SCALE_STEP) * SCALE_STEP);
}

void canvas_clear(Canvas *canvas, int pixel_width, int pixel_height, float scale)
{
    atlas_recycle(canvas->atlas);
    layout_cache_trim(&canvas->layouts);
    canvas->pixel_width = pixel_width;
    canvas->pixel_height = pixel_height;
    canvas->scale = scale;
    canvas->width = (float)pixel_width / scale;
    canvas->height = (float)pixel_height / scale;
    canvas->quads.count = 0;
}

static float to_pixels(const Canvas *canvas, float units)
{
    return roundf(units * canvas->scale);
}

void canvas_box(Canvas *canvas, Rect rect, float radius, Colour colour)
{
    Rect place = {to_pixels(canvas, rect.x), to_pixels(canvas, rect.y),
                  MAX(1, to_pixels(canvas, rect.width)), MAX(1, to_pixels(canvas, rect.height))};
    float pixel_radius = MIN(radius * canvas->scale, MIN(place.width, place.height) / 2);
    ARRAY_PUSH(&canvas->quads, (CanvasQuad){place, -1, -1, pixel_radius, colour});
}

static void add_sprite(Canvas *canvas, Sprite sprite, float x, float y, Colour colour)
{
    Rect place = {x + (float)sprite.left, y + (float)sprite.top, (float)sprite.width,
                  (float)sprite.height};
    if (sprite.width > 0)
        ARRAY_PUSH(&canvas->quads,
                   (CanvasQuad){place, (float)sprite.x, (float)sprite.y, 0, colour});
}

void canvas_icon(Canvas *canvas, Rect rect, Material material)
{
    Sprite icon = atlas_icon(canvas->atlas, material, (int)to_pixels(canvas, rect.width));
    add_sprite(canvas, icon, to_pixels(canvas, rect.x), to_pixels(canvas, rect.y), UINT32_MAX);
}

const TextLayout *canvas_layout(Canvas *canvas, float size, float width, const char *text)
{
    return layout_cache_get(&canvas->layouts, canvas->fonts, text, (int)to_pixels(canvas, size),
                            width * canvas->scale);
}

float canvas_measure(Canvas *canvas, float size, const char *text)
{
    const TextLayout *layout = canvas_layout(canvas, size, INFINITY, text);
    return layout->lines.count > 0 ? layout->lines.items[0].width / canvas->scale : 0;
}

static void add_glyphs(Canvas *canvas, float x, float y, Colour colour, const TextLayout *layout,
                       TextLine line)
{
    for (size_t i = line.first_glyph; i < line.end_glyph; i++) {
        const Glyph *glyph = &layout->glyphs.items[i];
        Sprite sprite = atlas_glyph(canvas->atlas, glyph, layout->size);
        bool is_shadow = colour <= 0xFF;
        add_sprite(canvas, sprite, x + roundf(glyph->x), y + roundf(glyph->y),
                   sprite.coloured && !is_shadow ? colour | ~0xFFU : colour);
    }
}

float canvas_line(Canvas *canvas, float x, float y, TextStyle style, const TextLayout *layout,
                  size_t index)
{
    if (index >= layout->lines.count)
        return 0;
    TextLine line = layout->lines.items[index];
    float width = line.width / canvas->scale;
    float left = to_pixels(canvas, x - width * (float)style.align / ALIGN_RIGHT);
    float baseline = to_pixels(canvas, y + style.size * BASELINE_DROP);
    if (style.shadow) {
        float offset = MAX(1, floorf(canvas->scale));
        add_glyphs(canvas, left + offset, baseline + offset,
                   colour_with_opacity(style.colour & 0xFF, SHADOW_OPACITY), layout, line);
    }
    add_glyphs(canvas, left, baseline, style.colour, layout, line);
    return width;
}

float canvas_text(Canvas *canvas, float x, float y, TextStyle style, const char *text)
{
    return canvas_line(canvas, x, y, style, canvas_layout(canvas, style.size, INFINITY, text), 0);
}

float canvas_printf(Canvas *canvas, float x, float y, TextStyle style, const char *format, ...)
{
    char text[KIB];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return canvas_text(canvas, x, y, style, text);
}

void canvas_clip(Canvas *canvas, size_t first_quad, float left, float right)
{
    for (size_t i = first_quad; i < canvas->quads.count; i++) {
        CanvasQuad *quad = &canvas->quads.items[i];
        float start = CLAMP(quad->place.x, to_pixels(canvas, left), to_pixels(canvas, right));
        float end = MIN(quad->place.x + quad->place.width, to_pixels(canvas, right));
        if (quad->atlas_x >= 0)
            quad->atlas_x += MAX(0, start - quad->place.x);
        quad->place.x = start;
        quad->place.width = MAX(0, end - start);
    }
}

Colour colour_with_opacity(Colour colour, float opacity)
{
    return (colour & ~0xFFU) | (Colour)((float)(colour & 0xFF) * CLAMP(opacity, 0, 1));
}
