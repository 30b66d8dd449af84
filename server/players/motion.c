#include "server/players/motion.h"

// Reports are unreliable, so even a body at rest gets one now and then.
#define REPORT_SECONDS 1.0

// A little over real time, for clocks that drift, with a reserve for steps that a bad link held up.
static const Rate step_rate = {MOVE_RATE * 1.02, MOVE_RATE * 3};
// Operators have no speed limit to get round, so this only bounds the work that they can cause.
static const Rate operator_step_rate = {MOVE_RATE * 100, MOVE_RATE * 100};

float motion_top_speed(const Server *server, const Session *session)
{
    return session->role == ROLE_OPERATOR ? MOVE_FASTEST : (float)server->config.max_speed;
}

static Point gaze_of(const Body *body)
{
    return point_from_angles(body->yaw, body->pitch);
}

bool motion_take_input(Server *server, Session *session, const InputMessage *input)
{
    if (input->epoch != session->epoch)
        return true;
    Rate rate = session->role == ROLE_OPERATOR ? operator_step_rate : step_rate;
    LandProbe land = obstacles_land(server->obstacles);
    Wire steps = wire_reader(input->steps);
    for (session->sequence = input->sequence; wire_has_more(&steps); session->sequence++) {
        MoveInput step;
        wire_step(&steps, &step);
        // A step ahead of time is counted but not taken, and the next report sets the client right.
        if (!steps.failed && bucket_take(&session->step_allowance, rate, 1, server->now))
            body_step(&session->body, &step, motion_top_speed(server, session), land);
    }
    session->moved_at = session->next_body_report = server->now;
    stream_move(session->stream, body_eye(&session->body), gaze_of(&session->body));
    return !steps.failed;
}

static bool check_destination(Point position, Error *error)
{
    // The margin lets a player name the very edge, where a body's width does not fit.
    if (!(point_distance(position, body_clamp_position(position)) < 1))
        return error_set(
            error, "that is outside the world: x is within %d, z within %d, and y from %d to %d",
            WORLD_END_X, WORLD_END_Z, WORLD_MIN_Y, MOVE_CEILING);
    return true;
}

bool motion_teleport(Server *server, Session *session, Point position, Error *error)
{
    if (!check_destination(position, error))
        return false;
    motion_place(server, session, position);
    return true;
}

bool motion_alight(Server *server, Session *session, Point position, Error *error)
{
    position.y = SEA_LEVEL;
    if (!check_destination(position, error))
        return false;
    VoxelPos column = voxel_of_point(body_clamp_position(position));
    motion_place(
        server, session,
        (Point){column.x + 0.5, world_top(server->world, column.x, column.z), column.z + 0.5});
    return true;
}

void motion_place(Server *server, Session *session, Point position)
{
    Body *body = &session->body;
    body->position = body_clamp_position(position);
    body->velocity = (Point){0};
    body->on_ground = false;
    session->moved_at = server->now;
    BodyMessage place = {++session->epoch, session->sequence, *body};
    session_send(session, &(Message){MESSAGE_PLACE, .body = place});
    stream_jump(session->stream, &session->view, body_eye(body), gaze_of(body));
}

void motion_report(Server *server, Session *session)
{
    if (server->now < session->next_body_report)
        return;
    session->next_body_report = server->now + REPORT_SECONDS;
    BodyMessage report = {session->epoch, session->sequence, session->body};
    server->packet.count = 0;
    message_write(&server->packet, &(Message){MESSAGE_BODY, .body = report});
    link_send(session->link, CHANNEL_MOTION, buffer_bytes(&server->packet));
}
