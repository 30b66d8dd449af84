#include "server/players/motion.h"

#include "common/point.h"
#include "server/store/savefile.h"
#include "server/world/footing.h"

#include <math.h>

// Reports are unreliable, so even a body at rest gets one now and then.
#define REPORT_SECONDS 1.0
#define BUSY_LOAD 0.15
// The land is built ahead of a body, for where it will be after this long, if it is not too fast.
#define FORESIGHT_SECONDS 0.7
#define FORESIGHT_METRES 100.0

enum {
    // Voxels around that place.
    FORESIGHT_WIDTH = 3,
    FORESIGHT_HEIGHT = 6,
};

// However often steps come.
static const Rate report_rate = {.per_second = 10, .burst = 5};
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

// With few players their views are there before them, and this finds nothing to do.
static void look_ahead(Server *server, Session *session)
{
    Point way = point_scale(session->body.velocity, FORESIGHT_SECONDS);
    if (session->body.mode == MOVE_GHOST || point_length(way) > FORESIGHT_METRES ||
        server->now < session->next_look_ahead)
        return;
    session->next_look_ahead = server->now + FORESIGHT_SECONDS / 8;
    VoxelPos at = voxel_of_point(point_add(session->body.position, way));
    VoxelPos half = {FORESIGHT_WIDTH, FORESIGHT_HEIGHT, FORESIGHT_WIDTH};
    obstacles_foresee(server->obstacles, session->slice, box_around(at, half));
}

bool motion_take_input(Server *server, Session *session, const InputMessage *input)
{
    if (input->epoch != session->epoch)
        return true;
    Rate rate = session->role == ROLE_OPERATOR ? operator_step_rate : step_rate;
    // A busy thread does not stop to build land. The client can hardly have it either, and until
    // it comes both let a walker wait and a flyer pass.
    bool busy = server->pace > 0 && server->ticks.load > BUSY_LOAD;
    LandProbe land = busy ? obstacles_built_land(server->obstacles, session->slice)
                          : obstacles_land(server->obstacles, session->slice);
    Wire steps = wire_reader(input->steps);
    for (session->sequence = input->sequence; wire_has_more(&steps); session->sequence++) {
        MoveInput step;
        wire_step(&steps, &step);
        // A step ahead of time is counted but not taken, and the next report sets the client right.
        if (!steps.failed && bucket_take(&session->step_allowance, rate, 1, server->now))
            body_step(&session->body, &step, motion_top_speed(server, session), land);
    }
    look_ahead(server, session);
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

bool motion_may_leave_home(const Server *server, const Session *session, Error *error)
{
    if (store_land(server->store)->kind != IMPORT_NONE)
        return error_set(error, SAVE_NO_FOURTH_AXIS);
    if (!server->config.fourth_axis)
        return error_set(error, "this server has no fourth axis: its setting fourth_axis is off");
    return session->version >= PROTOCOL_WITH_SLICES ||
           error_set(error, "%s's game is too old to leave w = 0", session->record->name);
}

bool motion_teleport(Server *server, Session *session, Slice slice, Point position, Error *error)
{
    if (!slice_is_home(slice) && !motion_may_leave_home(server, session, error))
        return false;
    if (!slice_in_world(slice))
        return error_set(error, "that is outside the world: x and w are within %d", WORLD_END_W);
    if (!check_destination(position, error))
        return false;
    motion_place(server, session, slice, position);
    return true;
}

static Point surface_at(WorldSlice *slice, Point position)
{
    VoxelPos column = voxel_of_point(body_clamp_position(position));
    return (Point){column.x + 0.5, world_top(slice, column.x, column.z), column.z + 0.5};
}

bool motion_alight(Server *server, Session *session, Point position, Error *error)
{
    position.y = SEA_LEVEL;
    if (!check_destination(position, error))
        return false;
    motion_place(server, session, session_slice(session), surface_at(session->slice, position));
    return true;
}

// A step or two aside, if a tree stands there, and on the tree if there is no room around it.
static Point ground_near(WorldSlice *slice, Point position)
{
    static const int8_t steps[][2] = {{0, 0}, {1, 1},  {-1, -1}, {2, -2},  {-2, 2}, {0, 4}, {0, -4},
                                      {4, 0}, {-4, 0}, {4, 4},   {-4, -4}, {4, -4}, {-4, 4}};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        VoxelPos feet = voxel_of_point(
            body_clamp_position((Point){position.x + steps[i][0], 0, position.z + steps[i][1]}));
        if (world_floor(slice, feet.x, feet.z, &feet.y))
            return (Point){feet.x + 0.5, feet.y, feet.z + 0.5};
    }
    return surface_at(slice, position);
}

bool motion_go_to_geo(Server *server, Session *session, GeoPlace place, Error *error)
{
    GeoFrame frame = store_land(server->store)->frame;
    if (!geo_frame_exists(frame))
        return error_set(error, "this world is not of real land, so it has no geo: places");
    bool grounded = isnan(place.height);
    place.height = grounded ? 0 : place.height;
    Point position = geo_to_point(frame, place);
    if (!(fabs(position.x) < WORLD_END_X && fabs(position.z) < WORLD_END_Z))
        return error_set(error, "that is outside the world, whose middle is at geo:%.5f,%.5f",
                         frame.latitude, frame.longitude);
    if (grounded)
        position = ground_near(session->slice, position);
    return motion_teleport(server, session, SLICE_HOME, position, error);
}

void motion_bring_home(Server *server, Session *session, Slice from, Point position)
{
    Point at_home = point4_local(point4_of(from, position), false);
    motion_place(server, session, SLICE_HOME, surface_at(world_home(server->world), at_home));
    session_notice(session, "You were away along the fourth axis, and are back at w = 0.");
}

static void enter_slice(Server *server, Session *session, Slice slice)
{
    if (slice_equal(slice, session_slice(session)))
        return;
    WorldSlice *left = session->slice;
    session->slice = world_open_slice(server->world, slice);
    stream_change_slice(session->stream, session->slice);
    world_release_slice(left);
    session_send(session, &(Message){MESSAGE_BODY_SLICE, .slice = slice});
}

// Steps that the client has taken meanwhile are void.
static void start_epoch(Server *server, Session *session)
{
    session->moved_at = server->now;
    BodyMessage place = {++session->epoch, session->sequence, session->body};
    session_send(session, &(Message){MESSAGE_PLACE, .body = place});
}

void motion_place(Server *server, Session *session, Slice slice, Point position)
{
    Body *body = &session->body;
    body->position = body_clamp_position(position);
    body->velocity = (Point){0};
    body->on_ground = false;
    enter_slice(server, session, slice);
    start_epoch(server, session);
    stream_jump(session->stream, &session->view, body_eye(body), gaze_of(body));
}

void motion_cross(Server *server, Session *session, Slice slice)
{
    enter_slice(server, session, slice);
    start_epoch(server, session);
    stream_move(session->stream, body_eye(&session->body), gaze_of(&session->body));
}

void motion_report(Server *server, Session *session, Buffer *packet)
{
    if (server->now < session->next_body_report ||
        !bucket_take(&session->report_allowance, report_rate, 1, server->now))
        return;
    session->next_body_report = server->now + REPORT_SECONDS;
    BodyMessage report = {session->epoch, session->sequence, session->body};
    message_write(packet, &(Message){MESSAGE_BODY, .body = report});
}
