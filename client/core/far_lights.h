// The far lights that the server has sent. When it replaces some, the old fade out as the new fade
// in, so the light that they give together holds steady. It belongs to the client.
#pragma once

#include "proto/messages.h"

#define LIGHT_FADE_SECONDS 0.4

typedef struct {
    ChunkPos pos;
    Lights lights;
    double since, until; // when it starts to fade in, and out; the second is infinity until known
} HeldLights;

typedef ARRAY(HeldLights) HeldLightsList;

// All zeros is none.
typedef struct {
    HeldLightsList squares; // coarsest first, and so in an order that changes little
    HeldLightsList staged;  // they wait for the last message of their change
    Lights planet;          // for the globe
} FarLights;

// Leaves it empty.
void far_lights_free(FarLights *far);
// False if the message is malformed, or is beyond the limits of proto/lights.h.
bool far_lights_take(FarLights *far, const LightsMessage *message, double now);
// Of those that are not fading out.
size_t far_lights_count(const FarLights *far);

// From 0 to 1. Pass infinity for a picture in which all fading is over.
float held_lights_weight(const HeldLights *held, double now);
