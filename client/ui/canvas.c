#include "client/ui/canvas.h"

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

static Sprite next_glyph(Canvas *canvas, float size, const char **cursor)
{
    return atlas_glyph(canvas->atlas, text_next(cursor), (int)to_pixels(canvas, size));
}

float canvas_measure(Canvas *canvas, float size, const char *text, size_t length)
{
    float pixels = 0;
    for (const char *cursor = text; *cursor && (size_t)(cursor - text) < length;)
        pixels += next_glyph(canvas, size, &cursor).advance;
    return pixels / canvas->scale;
}

static void add_glyphs(Canvas *canvas, float x, float y, float size, Colour colour,
                       const char *text)
{
    while (*text) {
        Sprite glyph = next_glyph(canvas, size, &text);
        add_sprite(canvas, glyph, roundf(x), y, colour);
        x += glyph.advance;
    }
}

float canvas_text(Canvas *canvas, float x, float y, TextStyle style, const char *text)
{
    float width = canvas_measure(canvas, style.size, text, SIZE_MAX);
    float left = to_pixels(canvas, x - width * (float)style.align / ALIGN_RIGHT);
    float baseline = to_pixels(canvas, y + style.size * BASELINE_DROP);
    if (style.shadow) {
        float offset = MAX(1, floorf(canvas->scale));
        add_glyphs(canvas, left + offset, baseline + offset, style.size,
                   colour_with_opacity(style.colour & 0xFF, SHADOW_OPACITY), text);
    }
    add_glyphs(canvas, left, baseline, style.size, style.colour, text);
    return width;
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

bool canvas_wrap(Canvas *canvas, float size, float width, const char **cursor, char *line,
                 size_t line_size)
{
    const char *start = *cursor;
    const char *end = start;
    const char *last_space = NULL;
    for (float pixels = 0; *end && *end != '\n';) {
        const char *next = end;
        pixels += next_glyph(canvas, size, &next).advance;
        if (*end == ' ' && end > start)
            last_space = end;
        if (end > start &&
            (pixels > width * canvas->scale || (size_t)(next - start) >= line_size)) {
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
