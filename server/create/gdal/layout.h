// Decides where the sources lie on the world's map, and how fine a grid holds them.
#pragma once

#include "server/create/elevation_import.h"
#include "server/create/gdal/sources.h"

// Sets the description's origin and resolution, and all of the grid but its arrays. A heightmap
// is given a system, a transform and a scale.
bool layout_plan(Creation *creation, const ElevationRequest *request, Sources *sources,
                 ImportDesc *desc, HeightGrid *grid, Error *error);

// The world's map, in PROJ's words: east and north, in metres. The caller frees it.
char *layout_system(GeoFrame frame);
