// SDL's window and its OpenGL 4.5 context. There is one, on the main thread; its creator destroys
// it after everything that uses GL.
#pragma once

#include "client/settings/prefs.h"

#include <SDL.h>

typedef enum {
    WINDOW_SHOWN,             // fails without a display
    WINDOW_SHOWN_IF_POSSIBLE, // offscreen without one
    WINDOW_UNSEEN,            // only the context is wanted
} WindowKind;

typedef struct {
    SDL_Window *handle;
    SDL_GLContext context;
    const char *driver; // GL's name for the renderer
    bool software;      // there is no GPU
    bool visible;
    bool fullscreen;
    bool vsync;
} Window;

Window *window_create(WindowKind kind, const Prefs *prefs, Error *error);
void window_destroy(Window *window);

// Cheap if nothing changed.
void window_configure(Window *window, bool fullscreen, bool vsync);
// In pixels, of which a dense screen has several to each of the pointer's points.
void window_size(const Window *window, int *width, int *height);
double window_pixels_per_point(const Window *window);
// Of the display, in Hz. Zero if it does not say.
int window_refresh_rate(const Window *window);
// Shows what was drawn. Offscreen it waits for the drawing to finish instead.
void window_swap(Window *window);

// For loops that take no input: drops the waiting events, and fails if one of them asks to quit.
bool window_carry_on(Error *error);
