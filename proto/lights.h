// Far lights: lamps that are open to the sky, alone or merged with their neighbours of one colour.
// They travel by squares of the map, each named by the chunk at y = 0 that stands in it.
#pragma once

#include "common/coords.h"
#include "proto/wire.h"

enum {
    LIGHT_UNITS = 8,        // steps a metre in a light's place
    LIGHT_LAMP_POWER = 100, // of one `lamp`
    LIGHT_CROWD_STEPS = 4,  // for each doubling

    LIGHT_FINEST_LEVEL = 2, // of a square
    SQUARE_MAX_LIGHTS = 2048,
    // What a client holds at once, besides the square of ROOT_LEVEL, which is for its globe.
    VIEW_MAX_LIGHTS = 16384,
    VIEW_MAX_SQUARES = 1024,
};

typedef struct {
    int32_t place[3];
    uint32_t colour; // 0xRRGGBB in sRGB
    uint32_t power;
    // The lamps in its finest square, as a logarithm. Being the same however they are merged, it
    // lets a client expose for a town without a jump.
    uint32_t crowd;
} Light;

typedef ARRAY(Light) Lights;

void wire_square(Wire *wire, ChunkPos *square);
// An entry of a LIGHTS message.
void wire_light(Wire *wire, ChunkPos square, Light *light);

// A map key. chunk_key has no room for the root's level, so that square goes by its height.
static inline uint64_t square_key(ChunkPos square)
{
    square.y = square.level == ROOT_LEVEL;
    return chunk_key(square);
}

static inline Point light_place(const Light *light)
{
    return (Point){(double)light->place[0] / LIGHT_UNITS, (double)light->place[1] / LIGHT_UNITS,
                   (double)light->place[2] / LIGHT_UNITS};
}
