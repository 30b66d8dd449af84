// The land's shadows, in three nested maps around the eye, of which a lens takes one to where it
// points. A map is kept until the light, the eye or the land has moved, and the wide ones take
// turns, so a frame redraws two at most.
//
// For the thread whose context is current. All zeros has no maps yet; its creator frees it.
#pragma once

#include "client/mesh/batches.h"
#include "client/render/scene.h"

#include <glad/gl.h>

typedef struct {
    bool drawn;
    bool due; // to be drawn in this frame, from `span`
    DrawSpan span;
    Frustum light; // its eye is the map's centre, and it looks the way that the light shines
    float radius;  // metres
    uint64_t land_version;
} Cascade;

typedef struct {
    GLuint maps, framebuffer;
    Cascade cascades[CASCADE_COUNT];
    unsigned frames;
} Shadows;

void shadows_free(Shadows *shadows);
// Has all the maps drawn in the next frame.
void shadows_forget(Shadows *shadows);

// Chooses the maps to draw, adds their commands to the list, and fills in the scene's shadows.
// `land_version` changes when the batches do. It makes no GL call.
void shadows_plan(Shadows *shadows, const Frustum *camera, const Batches *land,
                  uint64_t land_version, DrawList *list, Scene *scene);
// Binds and clears one map, for the shadow pass, which must be in use.
void shadows_begin(Shadows *shadows, int cascade);
