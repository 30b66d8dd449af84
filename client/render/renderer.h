// Turns the replica's events into a picture of the world: land, water, sky, scenery and figures.
//
// The thread whose OpenGL 4.5 context is current makes every call, and updates the client too.
// The renderer's creator destroys it, while that context still lives.
#pragma once

#include "client/core/client.h"
#include "client/render/overlay.h"

typedef struct Renderer Renderer;

// How land is drawn.
typedef enum {
    RENDERER_RASTER, // as triangles
    RENDERER_TRACE,  // by a ray for each pixel
    RENDERER_COUNT,
} RendererKind;

// How the near band is drawn.
typedef enum {
    NEAR_FRONTIER, // an instance for each exposed face, kept up to date by deltas
    NEAR_MESHER,   // the same meshes as far land
    NEAR_DENSE,    // every solid voxel, buried or not: for debugging
    NEAR_ADAPTER_COUNT,
} NearAdapterKind;

typedef enum {
    DEBUG_VIEW_NONE,
    DEBUG_VIEW_LEVELS, // a tint for each level
    DEBUG_VIEW_HOLES,  // no fog, and the sky alone in pure magenta
    DEBUG_VIEW_STEPS,  // how many each ray took; it turns the tracer on
    DEBUG_VIEW_COUNT,
} DebugView;

enum {
    DEFAULT_STEP_BUDGET = 1024,
    MAX_STEP_BUDGET = 8192, // and the most that one ray takes in all levels
    DEFAULT_POOL_MIB = 256,
};

// Indexed by their enums, and ending in NULL.
extern const char *const renderer_names[RENDERER_COUNT + 1];
extern const char *const near_adapter_names[NEAR_ADAPTER_COUNT + 1];
extern const char *const debug_view_names[DEBUG_VIEW_COUNT + 1];

// Any of these may change between two frames.
typedef struct {
    RendererKind renderer; // a change waits for the land to be built again, for up to a second
    int width, height;     // pixels
    int msaa;              // samples; 0 is off
    int anisotropy;        // 1 is off
    bool mipmaps;
    bool alpha_to_coverage; // needs MSAA; foliage is cut out without it
    bool scenery;
    bool rich_shading; // costlier pixels: farther textures, shadows, waves
    NearAdapterKind near_adapter;
    float fog_start;      // times the near radius
    float fog_end;        // times the reach
    int merge_batches;    // of finished chunks, that one update may put on the GPU
    double merge_seconds; // that one update may spend on it
    DebugView debug_view;
    bool culling;
    bool count_overdraw; // waits for the GPU each frame, so only for measuring

    // The tracer's.
    float render_scale;            // rays across the picture, over its pixels
    int step_budgets[LEVEL_COUNT]; // that a ray may take in each level, each time it enters it
    size_t pool_bytes;             // at most
    bool count_rays;               // waits for the GPU, too
} RenderOptions;

typedef struct {
    Point eye;
    double yaw, pitch; // degrees
    double fov;        // degrees from the top of the picture to the bottom
} Camera;

typedef struct {
    Camera camera;
    double time_of_day; // from 0 to 1 where the camera is, with noon at 0.5
    double seconds;     // any steady clock: it moves waves, clouds and legs
    bool underwater;    // the eye is in water
    bool hand_lamp;     // the eye's own is on
    const Figure *figures;
    size_t figure_count;
    const FarLights *lights; // may be NULL; they fade by `seconds`
    const VoxelPos *target;  // the voxel to outline, or NULL
    const Overlay *overlays;
    size_t overlay_count;
} Frame;

typedef struct {
    size_t steps, hits;   // of the rays from the eye
    size_t budget_misses; // of those, and of the rays to the sun and from water
} RayCounts;

typedef struct {
    size_t bytes; // on the GPU
    size_t bricks;
    size_t chunks_left_out; // for want of room, since the tracer began
} PoolStats;

typedef struct {
    size_t chunks;    // on screen or culled, empty ones too
    size_t triangles; // drawn in the last frame
    size_t slots;     // meshes on the GPU
    size_t bytes;     // that they take there
    size_t deferred;  // chunks that wait for a worker or for the merge budget
    RayCounts rays;   // if counted
} LevelStats;

// Of the last update and the last draw. Times are our own CPU seconds, without the driver's.
typedef struct {
    LevelStats levels[LEVEL_COUNT];
    PoolStats pool;   // zero without the tracer
    size_t triangles; // of everything drawn
    size_t draw_calls;
    size_t bytes_uploaded;
    size_t near_faces;
    size_t scenery_drawn;
    size_t figures_drawn;
    double overdraw; // samples that passed the depth test, over those in the picture; if counted
    double terrain_seconds;
    double merge_seconds;
    double light_seconds;     // the driver included; our share is in the terrain too
    double entity_seconds;    // scenery and figures
    double occlusion_seconds; // culling and painting, on all threads; zero on a GPU
    size_t gl_errors;         // since the renderer was made, whoever caused them
} RenderStats;

// A preset's options, for a picture of this size.
RenderOptions render_options_default(const Preset *preset, int width, int height);

// OpenGL's functions must have been loaded. It logs the context's debug errors from here on.
Renderer *renderer_create(const RenderOptions *options, Error *error);
void renderer_destroy(Renderer *renderer);

// Values beyond the driver's limits are clamped to them. Cheap if nothing changed.
void renderer_configure(Renderer *renderer, const RenderOptions *wanted);
// The options in force, after clamping.
const RenderOptions *renderer_options(const Renderer *renderer);

// For replica_listen. To show another world, make another renderer.
ReplicaListener renderer_listener(Renderer *renderer);

// Puts finished work on the GPU, within the merge budget, and starts more. Call it every frame.
// The view is the one that the server granted; it sets the fog and the meshes' precision.
void renderer_update(Renderer *renderer, const View *view);
// The same without a budget: waits for all the work that it has been given.
void renderer_finish(Renderer *renderer, const View *view);
// True if, as of the last update, all that the listener was told is on screen.
bool renderer_settled(const Renderer *renderer);

// Draws into the renderer's own target. It sets all the GL state that it needs, and leaves depth
// testing, culling and blending off, and clip control as target.h says.
void renderer_draw(Renderer *renderer, const Frame *frame);
// Copies the picture to a framebuffer of the same size (0 is the window's), and leaves that bound.
void renderer_present(Renderer *renderer, unsigned framebuffer);
// Writes width * height * 3 bytes of sRGB, top row first.
void renderer_read_pixels(Renderer *renderer, uint8_t *rgb);
// Writes width * height depths in metres along the gaze, top row first; infinity for the sky.
void renderer_read_depths(Renderer *renderer, float *metres);

// Where a point was in the last picture, in pixels from the top left. False if behind the camera.
bool renderer_project(const Renderer *renderer, Point point, float *x, float *y);
RenderStats renderer_stats(const Renderer *renderer);
