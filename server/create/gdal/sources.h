// Finds the rasters in the files, archives and folders that were named, and what each says of
// itself. Main thread only.
#pragma once

#include "common/error.h"
#include "common/geo.h"

#include <gdal.h>

typedef struct {
    char *name;          // by which GDAL opens it
    char *system;        // of its coordinates, as WKT; NULL for a heightmap
    int width, depth;    // pixels
    double transform[6]; // from pixels to its coordinates, as GDAL has it
    bool has_transform, has_palette;
    GDALDataType type;
    bool has_void;
    double void_value;
    double scale, offset; // from its values to metres

    // The layout's.
    bool is_heightmap;
    double pixel; // metres across; zero if the world has none of it
} Source;

typedef ARRAY(Source) Sources;

// Starts GDAL, and cuts the process off from the network for good.
void sources_start(void);
// Fails unless the path has at least one raster.
bool sources_add(Sources *sources, const char *path, Error *error);
void sources_free(Sources *sources);

// Words GDAL's last failure, and returns false.
bool sources_failure(const char *name, Error *error);
