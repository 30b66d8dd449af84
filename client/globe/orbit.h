// The globe's camera, which circles a planet of radius 1 with north up, and the level it calls for.
// Plain functions.
#pragma once

#include "common/coords.h"

#define ORBIT_FOV 48.0 // degrees across the picture's shorter side
#define ORBIT_NEAREST 1.25
#define ORBIT_FARTHEST 24.0

typedef struct {
    double x, z;     // the place on the map that it is over
    double distance; // from the planet's centre, in radii
} Orbit;

// The camera's axes, and the tangents of half the picture's width and height.
typedef struct {
    Point eye, right, up, back;
    double half_width, half_height;
} OrbitCamera;

// The whole planet in view, with a place in the middle.
Orbit orbit_over(Point place);
// Drags the ground by shares of the picture's shorter side.
void orbit_drag(Orbit *orbit, double right, double down);
// Multiplies the height above the ground.
void orbit_zoom(Orbit *orbit, double factor);

OrbitCamera orbit_camera(const Orbit *orbit, double aspect);
// Pictures run from 0 to 1, rightwards and downwards. False beside the planet.
bool orbit_camera_pick(const OrbitCamera *camera, double x, double y, Point *direction);
// False on the far side.
bool orbit_camera_project(const OrbitCamera *camera, Point direction, double *x, double *y);

enum {
    GLOBE_COARSE = 4,
    GLOBE_MIDDLE = 5,
    GLOBE_FINE = 7,
};

typedef struct {
    double fine_below, middle_below; // distances in radii
    int locked;                      // a level, or negative for none
} GlobeDetail;

// A finer level starts at its threshold, and ends only 10% beyond it. `present` may be negative.
int globe_choose_level(const GlobeDetail *detail, double distance, int present);
