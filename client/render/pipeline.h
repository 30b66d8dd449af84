// Draws one frame: plans it on the CPU, then runs the passes. It draws figures, plants and the
// outline itself, and leaves land, water and sky to a LandDrawer.
//
// For the thread whose context is current. Its creator closes it.
#pragma once

#include "client/mesh/terrain.h"
#include "client/render/arena.h"
#include "client/render/figures.h"
#include "client/render/glows.h"
#include "client/render/lighting.h"
#include "client/render/occupancy.h"
#include "client/render/overlays.h"
#include "client/render/passes.h"
#include "client/render/scene.h"
#include "client/render/target.h"
#include "client/render/textures.h"

typedef struct {
    bool mipmaps, smooth;
    int anisotropy;
} TextureFilter;

// One way of drawing land. Embed it in the struct that has that way's state.
typedef struct LandDrawer LandDrawer;
struct LandDrawer {
    ChunkSink *sink; // what it wants chunks made into; NULL for meshes

    // The steps of a frame, in their order. Each adds what it did to the stats.
    void (*plan)(LandDrawer *drawer, const Frame *frame, const Terrain *terrain,
                 RenderStats *stats);
    void (*draw_offscreen)(LandDrawer *drawer, RenderStats *stats);   // before the target is bound
    void (*draw_opaque)(LandDrawer *drawer, RenderStats *stats);      // before figures and plants
    void (*draw_see_through)(LandDrawer *drawer, RenderStats *stats); // after them

    void (*destroy)(LandDrawer *drawer);
};

typedef struct {
    Driver driver;
    RenderOptions options;
    Target target;
    Arena arena;
    Textures textures;
    TextureFilter filter; // as last set
    Occupancy occupancy;
    Lighting lighting;
    Figures figures;
    Glows glows;
    Overlays overlays;
    Passes passes;
    unsigned variant;
    LandDrawer *land; // set by the pipeline's creator, and destroyed with the pipeline
    StreamBuffer scene_buffer;
    GLuint empty_array; // for shaders that need only vertex numbers
    GLuint overdraw_query;
    bool unhurried; // the next frame has no budget, and so reuses nothing that is out of date

    // Of the last frame.
    Frustum frustum;
    Scene scene;
    DrawList list;
    DrawSpan scenery;
} Pipeline;

// It must not move afterwards, and must be closed even if this fails.
bool pipeline_open(Pipeline *pipeline, const RenderOptions *options, Error *error);
void pipeline_close(Pipeline *pipeline);
// Clamps the options to what the driver can do.
void pipeline_configure(Pipeline *pipeline, const RenderOptions *wanted);

// Each adds what it did to the stats. Every plan must be drawn before the terrain changes.
void pipeline_plan(Pipeline *pipeline, const Frame *frame, const View *view, const Terrain *terrain,
                   RenderStats *stats);
void pipeline_draw(Pipeline *pipeline, const Frame *frame, RenderStats *stats);

// The rest is for land drawers, and for photos.

// Builds the programs of some passes now, so that a driver that cannot draw the world is refused
// at once, and a first dusk or dive makes no pause.
bool pipeline_prepare(Pipeline *pipeline, Pass first, Pass end, Error *error);
// True if the cheaper DAYLIT passes will do: the frame is plain, and has no lamp near the eye.
bool pipeline_is_daylit(const Pipeline *pipeline);
Pass pipeline_close_land_pass(const Pipeline *pipeline);
// As passes_begin, in the frame's variant.
bool pipeline_begin(Pipeline *pipeline, Pass pass);
// Some of the list's commands.
void pipeline_draw_commands(Pipeline *pipeline, Pass pass, uint32_t first, uint32_t count,
                            RenderStats *stats);
// Triangles that the program in use makes from vertex numbers alone.
void pipeline_draw_vertices(const Pipeline *pipeline, int count, RenderStats *stats);

// Uploads and binds all that the planned frame's shaders share.
void pipeline_upload(Pipeline *pipeline);
// Figures and plants in their own colours, with no light and no air.
void pipeline_draw_unlit_props(Pipeline *pipeline);
// Over a target that is bound, and has its land.
void pipeline_draw_glows(Pipeline *pipeline, const Target *target, RenderStats *stats);

static inline void count_call(RenderStats *stats, size_t triangles)
{
    stats->draw_calls++;
    stats->triangles += triangles;
}
