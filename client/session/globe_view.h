// The globe as a view of a session: its camera, and what is marked on it. Imported land has a
// flat map in its place. Main thread only.
#pragma once

#include "client/globe/flat_map.h"
#include "client/globe/globe.h"
#include "client/session/game_session.h"

// All zeros is closed. Close it before its session.
typedef struct {
    Globe *globe;
    Orbit orbit;
    FlatMap map;
    GlobeFrame frame; // as of the last update
    ARRAY(Mark) marks;
    ARRAY(Point4) places; // of each mark
} GlobeView;

// The globe is of w = 0. Whoever is elsewhere is marked at their true x and z.
static inline Point globe_place(Slice slice, Point local)
{
    return point4_local(point4_of(slice, local), false);
}

// Turns the globe to the player. Its meshes are kept from one opening to the next.
bool globe_view_open(GlobeView *view, const GameSession *session, Error *error);
void globe_view_close(GlobeView *view);

// Asks the server for what is missing, and takes in what is ready. Call it before each draw.
void globe_view_update(GlobeView *view, GameSession *session, double now);
void globe_view_draw(GlobeView *view);
const Target *globe_view_target(const GlobeView *view);
// By shares of the picture's shorter side.
void globe_view_drag(GlobeView *view, double right, double down);
void globe_view_zoom(GlobeView *view, double factor);

static inline bool globe_view_is_flat(const GlobeView *view)
{
    return view->map.layout.step > 0;
}

// True once the whole planet has come, and its meshes are built.
bool globe_view_complete(const GlobeView *view);

static inline Point4 globe_view_place_of(const GlobeView *view, const Mark *mark)
{
    return view->places.items[mark - view->marks.items];
}

// What lies at a place in the picture.
typedef struct {
    VoxelPos place;
    GlobeSample sample;
    const Mark *mark; // if one is that close; until the next update
} GlobeSpot;

// Pictures run from 0 to 1. False beside the planet.
bool globe_view_point(const GlobeView *view, const GameSession *session, double x, double y,
                      GlobeSpot *spot);
bool globe_view_project(const GlobeView *view, Point place, double *x, double *y);
