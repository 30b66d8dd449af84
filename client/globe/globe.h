// Draws the planet from space, with day and night, its air, and marks on it.
//
// For the thread whose OpenGL context is current. Its creator destroys it, while that context
// lives.
#pragma once

#include "client/globe/meshes.h"
#include "client/render/target.h"

typedef struct Globe Globe;

typedef enum {
    MARK_SITE,
    MARK_SPAWN,
    MARK_PLAYER,
    MARK_SELF,
} MarkKind;

typedef struct {
    Point place; // on the map
    MarkKind kind;
    const char *name; // may be NULL; the globe does not draw it
} Mark;

typedef struct {
    int width, height, msaa;
    Orbit orbit;
    GlobeDetail detail;
    double noon_x;     // where on the map the sun is highest
    const Mark *marks; // later ones are drawn over earlier ones
    size_t mark_count;
    const Lights *lights; // on the night side; may be NULL
} GlobeFrame;

// Of the last frame.
typedef struct {
    int level; // negative while there is no planet to draw
    size_t triangles, draw_calls, bytes_uploaded;
} GlobeStats;

Globe *globe_create(Error *error);
void globe_destroy(Globe *globe);

// Chooses the level and takes in finished meshes. Call it before each draw, or while waiting.
void globe_update(Globe *globe, const Planet *planet, const GlobeFrame *frame);
// Leaves depth testing, culling and blending off.
void globe_draw(Globe *globe, const GlobeFrame *frame);

const Target *globe_target(const Globe *globe);
const GlobeMeshes *globe_meshes(const Globe *globe);
GlobeStats globe_stats(const Globe *globe);
