// Draws land by walking a ray for each pixel through the chunks, with no meshes.
#pragma once

#include "client/render/pipeline.h"
#include "client/trace/brick_map.h"

// It borrows the pipeline, whose options give the pool its limit. NULL if the driver refuses its
// shaders.
LandDrawer *tracer_create(Pipeline *pipeline, Error *error);

// The rest takes what that returned, for those who send rays of their own.

// Uploads what has changed, and binds all that shaders/walk.glsl reads, for the planned frame.
void tracer_bind(LandDrawer *drawer);
const BrickMap *tracer_map(LandDrawer *drawer);
