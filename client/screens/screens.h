// All that is drawn over the world: the HUD, and whichever screen is open.
#pragma once

#include "client/game/app.h"

// Sizes the canvas to the window, and empties it.
void screens_fit_window(App *app);
// Runs the open screen for one event.
void screens_handle(App *app, UiEvent event);
// A file or a folder that was dropped on the window is for a new world, while the list of worlds or
// its form is open. False at any other time.
bool worlds_screen_take_drop(App *app, const char *path);
// Fills the canvas for this frame. `curtain` says that no world has been drawn behind it.
void screens_draw(App *app, bool curtain);
