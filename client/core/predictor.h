// The player's own body, ahead of the server: steps are taken at once and kept until the server has
// taken them too. If it ends up elsewhere, the later steps are taken again from there.
#pragma once

#include "proto/messages.h"

enum {
    STEPS_PER_MESSAGE = 64,
    MAX_PENDING_STEPS = 10 * MOVE_RATE, // that the server has yet to report
};

typedef struct {
    MoveInput input;
    Body before;
} PendingStep;

// All zeros is ready for predictor_place.
typedef struct {
    Body body;
    double top_speed;
    uint32_t epoch;
    uint32_t sequence; // of the first pending step
    ARRAY(PendingStep) pending;
    size_t sent; // of the pending steps
    uint32_t corrections;
    Buffer encoded; // scratch
} Predictor;

void predictor_free(Predictor *predictor);

// The server has put the player somewhere.
void predictor_place(Predictor *predictor, const BodyMessage *place);
// The same for a PLACE in another slice. If that has left the body where it was on the map, the
// steps that it made void are taken and sent again, so that a walk carries on without a jolt.
void predictor_cross(Predictor *predictor, const BodyMessage *place, LandProbe land);
void predictor_step(Predictor *predictor, const MoveInput *input, LandProbe land);
void predictor_reconcile(Predictor *predictor, const BodyMessage *report, LandProbe land);

// Appends an INPUT with some of the unsent steps. False if there were none.
bool predictor_write(Predictor *predictor, Buffer *packet);
