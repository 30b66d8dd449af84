// What the tool in hand shows in the world: the selection, a brush's circle, or a ghost.
#pragma once

#include "client/game/app.h"

// The selection or, while it has one corner, the box from there to the aim. False if neither.
bool tool_overlays_box(const App *app, VoxelBox *box);
// Lists them in a frame. They last until the next call.
void tool_overlays_add(App *app, Frame *frame);
