// How the raster draws land without a GPU: through the quad culler, which paints most of it and
// leaves the rest to the driver.
//
// For the thread whose context is current.
#pragma once

#include "client/occlusion/cull_bands.h"
#include "client/render/pipeline.h"

// True if the frame that is being planned can be drawn this way.
bool culled_land_suits(const Pipeline *pipeline);
void culled_land_plan(Pipeline *pipeline, CullBands *bands, const Batches *land, DrawRules rules);
// It must be the first to draw on the target.
void culled_land_draw(Pipeline *pipeline, CullBands *bands, RenderStats *stats);
// Keeps drawing to a box round the pixels that the land left open, until GL_SCISSOR_TEST is
// disabled.
void culled_land_scissor_open(const Pipeline *pipeline, const CullBands *bands);
