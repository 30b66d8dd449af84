// Draws one frame from the terrain's batches: plans it on the CPU, then runs the passes.
// For the thread whose context is current. Its creator closes it.
#pragma once

#include "client/mesh/terrain.h"
#include "client/occlusion/cull_thread.h"
#include "client/render/arena.h"
#include "client/render/figures.h"
#include "client/render/occupancy.h"
#include "client/render/passes.h"
#include "client/render/shadows.h"
#include "client/render/target.h"
#include "client/render/textures.h"

typedef struct {
    Driver driver;
    RenderOptions options;
    Target target;
    Arena arena;
    Textures textures;
    Occupancy occupancy;
    Shadows shadows;
    Figures figures;
    Passes passes;
    unsigned variant;
    CullThread *cull_thread; // NULL on a GPU
    StreamBuffer scene_buffer;
    GLuint empty_array; // for shaders that need only vertex numbers
    GLuint overdraw_query;

    // Of the last frame.
    Frustum frustum;
    Scene scene;
    bool culls_quads; // the land comes from the cull thread, and not from the list
    DrawList list;
    DrawSpan spans[LAYER_COUNT];
} Raster;

// It must be closed even if this fails, and must not move.
bool raster_open(Raster *raster, const RenderOptions *options, Error *error);
void raster_close(Raster *raster);
// Clamps the options to what the driver can do.
void raster_configure(Raster *raster, const RenderOptions *wanted);

// Each adds what it did to the stats. Every plan must be drawn before the terrain changes.
void raster_plan(Raster *raster, const Frame *frame, const View *view, const Terrain *terrain,
                 RenderStats *stats);
void raster_draw(Raster *raster, const Frame *frame, RenderStats *stats);
