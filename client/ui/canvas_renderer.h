// Draws a canvas with OpenGL, in one call. For the thread whose context is current; its creator
// destroys it while that context lives.
#pragma once

#include "client/ui/canvas.h"

typedef struct CanvasRenderer CanvasRenderer;

CanvasRenderer *canvas_renderer_create(Error *error);
void canvas_renderer_destroy(CanvasRenderer *canvas_renderer);

// Blends the canvas over the bound framebuffer.
void canvas_renderer_draw(CanvasRenderer *canvas_renderer, const Canvas *canvas);
