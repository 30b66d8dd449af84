// All that is drawn over the world: the HUD, and whichever screen is open.
#pragma once

#include "client/game/app.h"

// Sizes the canvas to the window, and empties it.
void screens_fit_window(App *app);
// Runs the open screen for one event.
void screens_handle(App *app, UiEvent event);
// Fills the canvas for this frame. `curtain` says that no world has been drawn behind it.
void screens_draw(App *app, bool curtain);
