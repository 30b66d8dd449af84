// Finds what is seen from straight above at each pixel of a map, edits included.
#pragma once

#include "server/land/base_land.h"
#include "server/savetool/region.h"
#include "server/store/backup.h"

// North is up.
typedef struct {
    double west, north; // the x and z of its top left corner
    double scale;       // metres a pixel, 1 at least
    int width, height;
} MapFrame;

typedef struct {
    int16_t height;    // the top face of the highest solid
    uint16_t depth;    // metres of water above it
    Material material; // of that solid; air outside the world
    bool edited;
} MapSpot;

// The part of the world that a frame shows, at every height. False if there is none.
bool map_frame_box(MapFrame frame, VoxelBox *box);

// Fills in a spot for each pixel, row by row, using every core. The spots start as zeros.
bool map_scan(MapFrame frame, const BaseLand *base_land, const Region *edits, MapSpot *spots,
              Progress progress, Error *error);
