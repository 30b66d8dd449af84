// When to draw the world, and when not to. Without a GPU a frame takes the processor from the
// workers and makes menus slow, so some frames are better left out.
#pragma once

#include "client/game/app.h"

// True until there is a world, and without a GPU until its first view is complete or overdue.
bool pacing_behind_curtain(const App *app);
// True if the renderer's last picture will do: there is no GPU, a menu is open, and nothing that
// the menu can change has changed. There must be a world.
bool pacing_world_stands_still(const App *app);

// Returns when the next frame is due, after one that took so long. The session goes on meanwhile.
void pacing_wait(App *app, double frame_seconds);
