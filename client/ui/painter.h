// Draws a sheet with OpenGL, in one call. For the thread whose context is current; its creator
// destroys it while that context lives.
#pragma once

#include "client/ui/sheet.h"

typedef struct Painter Painter;

Painter *painter_create(Error *error);
void painter_destroy(Painter *painter);

// Blends the sheet over the bound framebuffer.
void painter_draw(Painter *painter, const Sheet *sheet);
