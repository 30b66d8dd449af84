// What the fourth axis draws over a finished picture, whichever renderer made it: the fold of a
// turn, and the rays of a peek.
//
// For the thread whose context is current. Its creator destroys it, which accepts NULL.
#pragma once

#include "client/render/renderer.h"

typedef struct AxisEffects AxisEffects;

AxisEffects *axis_effects_create(Error *error);
void axis_effects_destroy(AxisEffects *effects);

// Both take the camera of the renderer's last picture, and draw into the window's framebuffer.

// Presents that picture, squashed along x to a thickness from 1 to 0.
void axis_effects_fold(AxisEffects *effects, Renderer *renderer, Camera camera, double thickness);
// Draws over it, once it is presented.
void axis_effects_peek(AxisEffects *effects, const Renderer *renderer, Camera camera,
                       const Peek *peek, Slice slice);
