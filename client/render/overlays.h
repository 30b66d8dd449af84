// Draws overlays on a picture that has its depth, whichever renderer made it.
// For the thread whose context is current. All zeros is ready for use; its creator frees it.
#pragma once

#include "client/render/overlay.h"
#include "client/render/scene.h"
#include "client/render/target.h"

enum {
    OVERLAY_VERTICES = 36,
};

typedef struct {
    GLuint cells; // a texture, made for the first ghost
} Overlays;

void overlays_free(Overlays *overlays);

// Readies the program in use to draw one overlay from OVERLAY_VERTICES vertex numbers.
void overlays_bind(Overlays *overlays, const Overlay *overlay, Point eye, const Target *target);
void overlays_unbind(void);
