// For those who draw what a renderer holds in a way of their own.
#pragma once

#include "client/render/pipeline.h"

// Plans a frame for a picture of any size, and draws nothing. The plan lasts until the renderer is
// next told of anything, updated or drawn.
Pipeline *renderer_plan(Renderer *renderer, const Frame *frame, int width, int height);
