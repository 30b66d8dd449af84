// The globe's meshes, cached by level, topology version and surface version, and built on a worker.
// The one on screen stays until the next is ready. No GL: the listener keeps the buffers.
//
// For one thread. Its creator destroys it.
#pragma once

#include "client/globe/orbit.h"
#include "client/globe/vertices.h"

typedef struct GlobeMeshes GlobeMeshes;

// Called from globe_meshes_update. What they are given is borrowed.
typedef struct {
    void (*set_indices)(void *context, const Icosphere *sphere);
    void (*set_vertices)(void *context, int level, const GlobeVertex *vertices);
    void (*drop)(void *context, int level);
    void *context;
} GlobeListener;

GlobeMeshes *globe_meshes_create(GlobeListener listener, Error *error);
void globe_meshes_destroy(GlobeMeshes *meshes);

// Takes in what is built and starts on what is missing: the wanted level, then its neighbours.
// Returns the level to draw, or -1 if there is none yet.
int globe_meshes_update(GlobeMeshes *meshes, const Planet *planet, int wanted);
// True if, as of the last update, the wanted level and its neighbours were built and current.
bool globe_meshes_settled(const GlobeMeshes *meshes);
// The sphere of the level to draw, or NULL.
const Icosphere *globe_meshes_shown(const GlobeMeshes *meshes);
