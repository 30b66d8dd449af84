#include "client/ui/drag.h"

#include <math.h>

#define CLICK_SLACK 4.0f // units that the pointer may move during a click

DragStep drag_follow(Drag *drag, UiEvent event, bool on_picture)
{
    DragStep step = {0};
    if (drag->held) {
        step.right = event.x - drag->x;
        step.down = event.y - drag->y;
        drag->travelled += hypotf(step.right, step.down);
        step.clicked = event.type == UI_RELEASE && drag->travelled <= CLICK_SLACK;
    }
    if (event.type != UI_POINT)
        *drag = (Drag){.held = event.type == UI_PRESS && on_picture};
    drag->present = true;
    drag->x = event.x;
    drag->y = event.y;
    return step;
}
