// The state of the keys of the fourth axis; axis_keys.h changes it. All zeros is at rest.
#pragma once

#include "client/render/axis_effects.h"

typedef enum {
    TURN_NONE,
    TURN_FOLDING, // the last picture of the old slice; it stays flat until the new one is there
    TURN_UNFOLDING,
} TurnPhase;

typedef struct {
    uint32_t step, turn; // open requests, or zero
    int queued;          // the direction of a press that has yet to be sent, or zero
    double next_step, next_repeat;

    TurnPhase phase;
    double folded; // from 0 to 1
    double turn_started;
    bool turning_to_w;
    Camera camera; // of the last picture

    AxisEffects *effects; // from their first use
    bool effects_failed;
} AxisState;
