// A picture that wants finer land than the rings give: where it points, and how large it shows
// things. Plain data.
#pragma once

#include "common/view.h"

// The rings are made for a picture this high that spans this many degrees.
#define REFERENCE_FOV 70.0
#define REFERENCE_PIXELS_PER_RADIAN 771.2 // in its middle
#define LENS_MIN_FOV 0.01
#define LENS_MAX_FOV 179.0
// That a server covers on every side of the picture, as a share of half its height.
#define LENS_MARGIN 0.12

enum {
    REFERENCE_WIDTH = 1920,
    REFERENCE_HEIGHT = 1080,
    LENS_USUAL_CHUNKS = 16384,
    LENS_MAX_CHUNKS = 65536,
};

// All zeros is no lens.
typedef struct {
    float yaw, pitch;       // degrees
    float fov;              // degrees from the top of the picture to the bottom
    uint16_t width, height; // pixels
    uint32_t chunks;        // the most that it may add to the view
} Lens;

// How many times larger things are than in the reference picture, counted in pixels.
double lens_magnification(const Lens *lens);
// False for no lens, and for a picture that the rings serve well enough.
bool lens_adds_detail(const Lens *lens);
// True if the land that was sent for `sent` serves `wanted` too. With the margin,
// a lens need not be sent again for each small turn.
bool lens_serves(const Lens *sent, const Lens *wanted);

// The tangent of half its field of view.
double lens_half_height(const Lens *lens);
