// Photo mode: a preview that refines while the camera is still, and the saving of a photo.
#pragma once

#include "client/game/app.h"

// Enters it from the world, or leaves it.
void photo_mode_toggle(App *app);
// Call it each frame, once the camera has moved. It does the tracing, and frees all that it holds
// once another screen is shown.
void photo_mode_update(App *app);
// Draws the preview into the window's framebuffer. False if there is none to show.
bool photo_mode_draw(App *app);

// The size of the photo that would be saved.
void photo_mode_size(const App *app, int *width, int *height);
void photo_mode_save(App *app);
void photo_mode_cancel(App *app);
// Of the saving, or else of the preview; from 0 to 1.
double photo_mode_progress(const App *app);
