#include "server/create/rasters.h"

bool rasters_read(Creation *creation, const ElevationRequest *request, ImportDesc *desc,
                  HeightGrid *grid, Error *error)
{
    (void)creation, (void)request, (void)desc, (void)grid;
    return error_set(error, "this build has no GDAL, which reads elevation: install libgdal-dev, "
                            "and run make again");
}
