// The globe's vertex data: relief, colour and buildings on an icosphere. Plain functions.
#pragma once

#include "client/core/planet.h"
#include "common/icosphere.h"

#define GLOBE_RELIEF 2.5 // heights are drawn this many times too large, or they would not show

// As shaders/globe.vert reads it.
typedef struct {
    float position[3];
    int8_t normal[3];
    int8_t land; // above zero on land and ice, below at sea; the coast is where it crosses zero
    uint8_t colour[3]; // sRGB. At sea it is the nearby land's, for the coast to blend with.
    uint8_t built;     // 255 beside a site
    float height;      // metres, also below the sea
} GlobeVertex;

// Fills in every vertex of the sphere, for each of which there must be a sample.
void globe_vertices_build(const Icosphere *sphere, const GlobeSample *samples,
                          const ChunkList *sites, GlobeVertex *vertices);

// The vertex that best stands for what is drawn in a direction: the nearest one of land where land
// is drawn, and of sea where sea is.
size_t globe_vertex_at(const Icosphere *sphere, const GlobeSample *samples, Point direction);

// The middle of a site.
Point site_place(ChunkPos site);
