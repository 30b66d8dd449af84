// Draws land as triangles, from the terrain's meshes, with shadow maps.
#pragma once

#include "client/render/pipeline.h"

// It borrows the pipeline. NULL if the driver refuses its shaders.
LandDrawer *raster_create(Pipeline *pipeline, Error *error);
