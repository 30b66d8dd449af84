// A frame's boxes, text and icons, as a list of quads for the canvas renderer. No GL; for one
// thread.
//
// Places are in units from the top left. A unit is one pixel on an ordinary screen and more on a
// dense one, and everything is snapped to whole pixels so that it stays sharp.
#pragma once

#include "client/text/layout_cache.h"
#include "client/ui/atlas.h"

typedef uint32_t Colour; // 0xRRGGBBAA in sRGB

typedef struct {
    float x, y, width, height;
} Rect;

typedef enum {
    ALIGN_LEFT,
    ALIGN_CENTRE,
    ALIGN_RIGHT,
} Align;

typedef struct {
    float size; // of an em
    Colour colour;
    Align align;
    bool shadow; // keeps it legible over the world
} TextStyle;

// As shaders/ui.vert reads it, in pixels.
typedef struct {
    Rect place;
    float atlas_x, atlas_y; // negative for a plain box
    float radius;
    Colour colour;
} CanvasQuad;

typedef struct {
    Fonts *fonts;
    LayoutCache layouts;
    Atlas *atlas;
    int pixel_width, pixel_height;
    float scale; // pixels a unit
    float width, height;
    ARRAY(CanvasQuad) quads;
} Canvas;

// Its opener closes it. All zeros may be closed too.
bool canvas_open(Canvas *canvas, Error *error);
void canvas_close(Canvas *canvas);

// Pixels a unit for a screen: `wish`, or by its size if that is not above zero; in either case no
// more than lets the largest panel fit.
float canvas_scale_for(int pixel_width, int pixel_height, double wish);
void canvas_clear(Canvas *canvas, int pixel_width, int pixel_height, float scale);

void canvas_box(Canvas *canvas, Rect rect, float radius, Colour colour);
// Fills a square.
void canvas_icon(Canvas *canvas, Rect rect, Material material);

// One line of UTF-8, whose small letters are centred on y. Returns its width.
float canvas_text(Canvas *canvas, float x, float y, TextStyle style, const char *text);
PRINTF_LIKE(5)
float canvas_printf(Canvas *canvas, float x, float y, TextStyle style, const char *format, ...);
// The width that canvas_text would return.
float canvas_measure(Canvas *canvas, float size, const char *text);

// Wraps text to a width. The layout is in pixels, and lasts until the canvas is cleared.
const TextLayout *canvas_layout(Canvas *canvas, float size, float width, const char *text);
// Draws one line of it, as canvas_text does.
float canvas_line(Canvas *canvas, float x, float y, TextStyle style, const TextLayout *layout,
                  size_t index);
// Cuts the quads from this one on to what lies between two edges.
void canvas_clip(Canvas *canvas, size_t first_quad, float left, float right);

// Multiplies a colour's alpha.
Colour colour_with_opacity(Colour colour, float opacity);

static inline Rect rect_inset(Rect rect, float margin)
{
    return (Rect){rect.x + margin, rect.y + margin, rect.width - 2 * margin,
                  rect.height - 2 * margin};
}

static inline bool rect_contains(Rect rect, float x, float y)
{
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}
