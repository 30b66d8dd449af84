// Tells a drag across a picture from a click on it. Plain data: all zeros is a pointer that has not
// been seen yet.
#pragma once

#include "client/ui/event.h"

#include <stdbool.h>

// In the canvas's units.
typedef struct {
    bool present, held;
    float x, y;
    float travelled; // since it went down
} Drag;

typedef struct {
    float right, down; // zero unless the button was held
    bool clicked;
} DragStep;

// Takes a UI_POINT, a UI_PRESS or a UI_RELEASE. Only a press that is `on_picture` takes hold.
DragStep drag_follow(Drag *drag, UiEvent event, bool on_picture);
