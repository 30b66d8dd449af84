// Draws the shaded map that a world of imported land has in place of a globe.
//
// For the thread whose OpenGL context is current. Its opener closes it, while that context lives.
#pragma once

#include "client/core/planet.h"
#include "client/render/target.h"

// All zeros is closed. Places in the picture run from 0 to 1.
typedef struct {
    LandMap layout;
    double x, z;   // in the picture's middle
    double height; // metres from the picture's top to its bottom
    double aspect;

    size_t shaded; // samples
    Target sheet, picture;
} FlatMap;

// Shows the whole area.
void flat_map_open(FlatMap *map, LandMap layout);
void flat_map_close(FlatMap *map);

// Takes in the samples that have come. Call it before each draw.
void flat_map_update(FlatMap *map, const Planet *planet, int width, int height);
void flat_map_draw(const FlatMap *map);

// By shares of the picture's shorter side.
void flat_map_drag(FlatMap *map, double right, double down);
void flat_map_zoom(FlatMap *map, double factor);

// False if the place is outside the picture.
bool flat_map_project(const FlatMap *map, Point place, double *x, double *y);
// False if the map has nothing there.
bool flat_map_pick(const FlatMap *map, double x, double y, VoxelPos *place, size_t *sample);
