// Makes real land of files of heights: farfield-create --elevation.
#pragma once

#include "server/create/creation.h"
#include "server/create/height_grid.h"
#include "server/create/waters.h"

// A number that was not given is not a number.
typedef struct {
    const char *const *paths; // files and folders; ends in NULL
    GeoPlace centre;
    double radius; // metres
    double vertical_scale;
    BelowSea below_sea;
    double moisture;

    // Of a heightmap, which is a file that does not say where it is.
    double latitude;
    double size;       // metres from west to east
    double heights[2]; // metres, of black and of white
} ElevationRequest;

// Fills in the frame, the resolution and the grid, whose heights are in true metres. It is the one
// step that needs GDAL.
typedef bool ElevationReader(Creation *creation, const ElevationRequest *request, ImportDesc *desc,
                             HeightGrid *grid, Error *error);

bool elevation_import(Creation *creation, const ElevationRequest *request, ElevationReader *read,
                      ImportDesc *desc, Spawn *spawn, Error *error);
