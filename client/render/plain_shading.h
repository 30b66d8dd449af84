// How a quad of land looks with plain shading: what shaders/land.vert and land.frag work out, done
// on the CPU for the quads that the culler paints. Change them together; test_occlusion.c compares
// their pictures.
//
// It uses no GL, and any number of threads may read it at once.
#pragma once

#include "client/render/lighting.h"
#include "client/render/textures.h"

typedef struct {
    const Scene *scene;
    const Lighting *lighting; // for close quads it must be plain daylight
    const Palette *palette;
    const Tile *tiles; // for each SurfaceLayer
    bool no_air;       // for the view of holes
} PlainShading;

// A QuadShader, whose context is a PlainShading.
void plain_shading_look(const void *context, const DrawPlace *place, Quad quad, bool close,
                        QuadLook *look);
