// What the server has told of the whole planet, for the globe.
#pragma once

#include "proto/globe_samples.h"
#include "proto/land_map.h"
#include "proto/messages.h"

// All zeros is nothing yet. It belongs to the client.
typedef struct {
    uint32_t topology;          // names the world
    uint32_t surface;           // changes with the sites; zero until they have come
    ARRAY(GlobeSample) samples; // at the first vertices of the finest icosphere, or of the map
    LandMap map;                // has a step if the land is imported
    ChunkList sites;            // of level 0: where people have built
} Planet;

// Leaves it empty.
void planet_free(Planet *planet);
// Takes a GLOBE or a SITES. False if it is malformed.
bool planet_take(Planet *planet, const Message *message);
