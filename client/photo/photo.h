// A path-traced picture of what a renderer shows, made a little at a time and a tile at a time.
//
// For the renderer's thread. Its creator destroys it, before the renderer.
#pragma once

#include "client/render/renderer.h"
#include "common/image.h"

typedef struct Photo Photo;

enum {
    PHOTO_MAX_SAMPLES = 65536,
    PHOTO_TILE_PIXELS = 1280, // along an edge: the GPU holds one tile, at 112 bytes a pixel
};

typedef struct {
    Frame frame; // its figures are copied, and its far lights borrowed
    int width, height;
    int samples;                  // for each pixel
    int tile_pixels;              // along an edge, at most
    double exposure;              // stops
    double aperture;              // the lens's width in metres; with zero all is sharp
    double focus;                 // metres along the gaze; zero for whatever is at the point below
    double focus_right, focus_up; // from -1 to 1 across the picture
    bool denoise;
    bool furnace; // every surface is white, and the only light an even sky, so all should vanish
} PhotoDesc;

// Changes a renderer's options to those that a photo needs.
void photo_adjust_options(RenderOptions *options);

// The renderer is borrowed, and must have such options whenever the photo is worked on.
Photo *photo_create(Renderer *renderer);
void photo_destroy(Photo *photo);

// Gives up the picture under way, and begins another.
bool photo_start(Photo *photo, const PhotoDesc *desc, Error *error);
// Works for about so long, and at least a little. True once the picture is finished.
bool photo_advance(Photo *photo, double seconds);
// From 0 to 1.
double photo_progress(const Photo *photo);
// Good from when it is finished until the next start.
const Image *photo_image(const Photo *photo);

// For a picture of one tile: changes what needs no new samples.
void photo_regrade(Photo *photo, double exposure, bool denoise);
// For a picture of one tile: stretches it as it stands over a framebuffer (0 is the window's), and
// leaves that bound. False, with nothing drawn, until each pixel has a sample.
bool photo_present(Photo *photo, unsigned framebuffer, int width, int height);
