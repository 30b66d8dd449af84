#include "server/players/fourth_axis.h"

#include "server/players/motion.h"

#include <stdlib.h>

#define BURST_SECONDS 3.0
// Operators have no limit to get round, so this only bounds the work that they can cause.
#define OPERATOR_FACTOR 100.0

static Rate rate_for(const Session *session, double setting)
{
    double per_second = session->role == ROLE_OPERATOR ? setting * OPERATOR_FACTOR : setting;
    return (Rate){per_second, MAX(per_second * BURST_SECONDS, 1)};
}

void fourth_axis_send_rules(Server *server, Session *session)
{
    AxisMessage rules = {0};
    if (motion_may_leave_home(server, session, &(Error){0}))
        rules = (AxisMessage){(float)rate_for(session, server->config.shift_rate).per_second,
                              (float)rate_for(session, server->config.turn_rate).per_second};
    else if (!slice_is_home(session_slice(session)))
        motion_bring_home(server, session, session_slice(session), session->body.position);
    if (rules.shift_rate == 0)
        stream_peek(session->stream, NULL);
    if (session->version >= PROTOCOL_WITH_SLICES)
        session_send(session, &(Message){MESSAGE_AXIS, .axis = rules});
}

// Replaces `here` with the next slice, if the body can step into it.
static bool take_step(Server *server, Body *body, WorldSlice **here, int direction, Error *error)
{
    Slice next = world_slice_place(*here);
    next.hidden += direction;
    char axis = next.turned ? 'x' : 'w';
    if (!slice_in_world(next))
        return error_set(error, "the world ends at %c = %d", axis, next.hidden - direction);
    // As with any other step, whoever is buried may move.
    bool passes = body->mode == MOVE_GHOST ||
                  !body_fits(body->position, obstacles_land(server->obstacles, *here));
    WorldSlice *there = world_open_slice(server->world, next);
    passes = passes || body_step_across(body, obstacles_land(server->obstacles, there));
    world_release_slice(passes ? *here : there);
    if (passes)
        *here = there;
    return passes || error_set(error, "something is in the way at %c = %d", axis, next.hidden);
}

bool fourth_axis_shift(Server *server, Session *session, int32_t metres, Error *error)
{
    Rate rate = rate_for(session, server->config.shift_rate);
    if (!motion_may_leave_home(server, session, error))
        return false;
    if (metres < -SHIFT_MAX_METRES || metres > SHIFT_MAX_METRES)
        return error_set(error, "one shift is %d m at most", SHIFT_MAX_METRES);
    if (!bucket_take(&session->shift_allowance, rate, abs(metres), server->now))
        return error_set(error, "too fast: you may shift %g m a second", rate.per_second);

    WorldSlice *reached = world_open_slice(server->world, session_slice(session));
    bool passed = true;
    for (int32_t left = abs(metres); passed && left > 0; left--)
        passed = take_step(server, &session->body, &reached, metres > 0 ? 1 : -1, error);
    if (reached != session->slice)
        motion_cross(server, session, world_slice_place(reached));
    world_release_slice(reached);
    return passed;
}

bool fourth_axis_turn(Server *server, Session *session, Error *error)
{
    Rate rate = rate_for(session, server->config.turn_rate);
    if (!motion_may_leave_home(server, session, error))
        return false;
    if (!bucket_take(&session->turn_allowance, rate, 1, server->now))
        return error_set(error, "too fast: you may turn %g times a second", rate.per_second);
    Slice slice = session_slice(session);
    Point position = session->body.position;
    slice_turn(&slice, &position);
    motion_place(server, session, slice, position);
    return true;
}

void fourth_axis_peek(Server *server, Session *session, bool on)
{
    on = on && motion_may_leave_home(server, session, &(Error){0});
    stream_peek(session->stream, on ? server->world : NULL);
}
