#include "client/core/predictor.h"

#include <string.h>

#define FARTHEST_CROSSING 2.0 // metres: a climb, and a misprediction. More is a teleport

void predictor_free(Predictor *predictor)
{
    ARRAY_FREE(&predictor->pending);
    ARRAY_FREE(&predictor->encoded);
}

void predictor_place(Predictor *predictor, const BodyMessage *place)
{
    predictor->body = place->body;
    predictor->epoch = place->epoch;
    predictor->sequence = place->sequence;
    predictor->pending.count = predictor->sent = 0;
}

static bool same_motion(const Body *a, const Body *b)
{
    return point_distance(a->position, b->position) == 0 &&
           point_distance(a->velocity, b->velocity) == 0 && a->mode == b->mode &&
           a->on_ground == b->on_ground;
}

void predictor_step(Predictor *predictor, const MoveInput *input, LandProbe land)
{
    Body before = predictor->body;
    body_step(&predictor->body, input, predictor->top_speed, land);
    bool turned = before.yaw != input->yaw || before.pitch != input->pitch;
    if (turned || !same_motion(&before, &predictor->body))
        ARRAY_PUSH(&predictor->pending, (PendingStep){*input, before});
}

static void drop_steps(Predictor *predictor, size_t taken)
{
    PendingStep *steps = predictor->pending.items;
    predictor->sequence += (uint32_t)taken;
    predictor->pending.count -= taken;
    predictor->sent -= taken;
    if (taken > 0)
        memmove(steps, steps + taken, predictor->pending.count * sizeof *steps);
}

static void replay_from(Predictor *predictor, const Body *body, LandProbe land)
{
    predictor->body = *body;
    ARRAY_EACH (step, &predictor->pending) {
        step->before = predictor->body;
        body_step(&predictor->body, &step->input, predictor->top_speed, land);
    }
}

void predictor_cross(Predictor *predictor, const BodyMessage *place, LandProbe land)
{
    size_t taken = place->sequence - predictor->sequence;
    bool outlasted = taken <= predictor->sent && taken < predictor->pending.count;
    if (!outlasted || point_distance(predictor->pending.items[taken].before.position,
                                     place->body.position) > FARTHEST_CROSSING) {
        predictor_place(predictor, place);
        return;
    }
    drop_steps(predictor, taken);
    predictor->epoch = place->epoch;
    predictor->sent = 0;
    replay_from(predictor, &place->body, land);
}

void predictor_reconcile(Predictor *predictor, const BodyMessage *report, LandProbe land)
{
    size_t taken = report->sequence - predictor->sequence;
    if (report->epoch != predictor->epoch || taken > predictor->sent)
        return;
    drop_steps(predictor, taken);

    const PendingStep *steps = predictor->pending.items;
    if (same_motion(predictor->pending.count ? &steps[0].before : &predictor->body, &report->body))
        return;
    predictor->corrections++;
    replay_from(predictor, &report->body, land);
}

bool predictor_write(Predictor *predictor, Buffer *packet)
{
    size_t end = MIN(predictor->pending.count, predictor->sent + STEPS_PER_MESSAGE);
    if (predictor->sent == end)
        return false;
    InputMessage input = {predictor->epoch, predictor->sequence + (uint32_t)predictor->sent, {0}};
    Buffer *steps = &predictor->encoded;
    Wire wire = wire_writer(steps);
    for (steps->count = 0; predictor->sent < end; predictor->sent++)
        wire_step(&wire, &predictor->pending.items[predictor->sent].input);
    input.steps = buffer_bytes(steps);
    message_write(packet, &(Message){MESSAGE_INPUT, .input = input});
    return true;
}
