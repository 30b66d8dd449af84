// Reads files of heights. gdal/ has the code, and no_gdal/ what stands in for it in a build without
// that library. Only farfield-create links either.
#pragma once

#include "server/create/elevation_import.h"

// From then on the process cannot open a socket.
ElevationReader rasters_read;
