#include "client/core/predictor.h"

#include <string.h>

enum {
    STEPS_PER_MESSAGE = 64,
};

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

void predictor_reconcile(Predictor *predictor, const BodyMessage *report, LandProbe land)
{
    size_t taken = report->sequence - predictor->sequence;
    if (report->epoch != predictor->epoch || taken > predictor->sent)
        return;
    PendingStep *steps = predictor->pending.items;
    predictor->sequence = report->sequence;
    predictor->pending.count -= taken;
    predictor->sent -= taken;
    if (taken > 0)
        memmove(steps, steps + taken, predictor->pending.count * sizeof *steps);

    if (same_motion(predictor->pending.count ? &steps[0].before : &predictor->body, &report->body))
        return;
    predictor->corrections++;
    predictor->body = report->body;
    ARRAY_EACH (step, &predictor->pending) {
        step->before = predictor->body;
        body_step(&predictor->body, &step->input, predictor->top_speed, land);
    }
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
