#include "client/bot/drone.h"

#include "client/core/dialler.h"
#include "client/core/name.h"
#include "client/core/predictor.h"
#include "common/point.h"
#include "common/random.h"
#include "common/text.h"
#include "common/world_height.h"
#include "proto/keys.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define EDIT_SECONDS 2.0  // on average, between one bot's edits
#define PHASE_SECONDS 8.0 // on average, of walking or of flying
#define FLYING_SHARE 0.3
#define FLYING_SPEED 30.0 // m/s
#define CLIMB_SPEED 4.0
#define HOME_RADIUS 40.0  // metres from its home at which a bot turns back, in a tight crowd
#define POLL_SECONDS 0.25 // a silent link is still polled, for its resends

typedef enum {
    DRONE_UNBORN,
    DRONE_JOINING,
    DRONE_MOVING_HOUSE,
    DRONE_ROAMING,
    DRONE_GONE,
} DroneState;

// What lasts for one call.
typedef struct {
    LinkHost *host;
    Link *link; // while it is open
    double called_at, polled_at;
    bool queued;
    Role role;
    Point spawn;
    Slice slice;
    float shift_rate;
    int pace;
    BodyMessage report; // the server's last
    uint32_t sequence;  // of the next step
    uint32_t last_request, last_token;
    uint32_t teleport, shift, edit; // open requests, or zero
    double settled_at;              // when its view was first complete, or zero
    uint64_t settled_bytes;         // received by then
} Call;

struct Drone {
    const SwarmDesc *desc;
    SwarmTally *tally;
    DroneState state;
    int index;
    bool has_joined;
    Dialler dialler;
    Random random;
    Call call;
    Buffer outbox, steps;
    Point home;
    MoveInput input;
    double next_step, next_phase, next_edit, next_shift, next_churn;
    double stepped_at, edit_at;
};

Drone *drone_create(const SwarmDesc *desc, int index, SwarmTally *tally)
{
    Drone *drone = NEW(Drone);
    drone->desc = desc;
    drone->tally = tally;
    drone->index = index;
    drone->random.state = (uint64_t)index;
    drone->dialler = (Dialler){.host = desc->client.host,
                               .port = desc->client.port,
                               .known_servers_path = desc->client.known_servers_path};
    key_pair_generate(&drone->dialler.keys);
    return drone;
}

static int32_t home_w(const Drone *drone)
{
    return drone->index % drone->desc->slices;
}

static double around(Drone *drone, double mean)
{
    return mean * (0.5 + random_unit(&drone->random));
}

// Calling and hanging up.

static void hang_up(Drone *drone, DroneState next, double now)
{
    SwarmTally *tally = drone->tally;
    const Call *call = &drone->call;
    uint64_t bytes = call->host ? link_host_received(call->host) : 0;
    tally->bytes += bytes;
    tally->open_edits -= call->edit != 0;
    if (call->settled_at > 0) {
        tally->complete++;
        tally->settled_bytes += (double)(bytes - call->settled_bytes);
        tally->settled_seconds += now - call->settled_at;
    }
    link_host_destroy(call->host, CLOSE_LEFT);
    drone->call = (Call){0};
    drone->outbox.count = 0;
    drone->state = next;
}

static void give_up(Drone *drone, const char *why, double now)
{
    SwarmTally *tally = drone->tally;
    if (tally->dropped + tally->failed == 0)
        error_set(&tally->first_trouble, "%s", why);
    *(drone->state <= DRONE_JOINING ? &tally->failed : &tally->dropped) += 1;
    hang_up(drone, DRONE_GONE, now);
}

static void lose_server(Drone *drone, CloseReason reason, double now)
{
    Error trouble;
    dialler_explain(&drone->dialler, reason, drone->state != DRONE_JOINING, &trouble);
    give_up(drone, trouble.message, now);
}

static bool call_server(Drone *drone, double now)
{
    Error error;
    drone->state = DRONE_JOINING;
    drone->call.called_at = now;
    drone->call.host = dialler_call(&drone->dialler, now, &error);
    if (!drone->call.host)
        give_up(drone, error.message, now);
    return drone->call.host != NULL;
}

void drone_destroy(Drone *drone, double now)
{
    if (drone->call.edit)
        give_up(drone, "an edit was never answered", now);
    else if (drone->state != DRONE_GONE && !drone->has_joined)
        give_up(drone, "a bot had not joined when the time was up", now);
    hang_up(drone, DRONE_GONE, now);
    ARRAY_FREE(&drone->outbox);
    ARRAY_FREE(&drone->steps);
    free(drone);
}

int drone_fd(const Drone *drone)
{
    return drone->call.host ? link_host_fd(drone->call.host) : -1;
}

// Asking.

static void send_outbox(Drone *drone)
{
    if (drone->outbox.count > 0 && drone->call.link)
        link_send(drone->call.link, CHANNEL_CONTROL, buffer_bytes(&drone->outbox));
    drone->outbox.count = 0;
}

static void greet(Drone *drone)
{
    const ClientDesc *client = &drone->desc->client;
    HelloMessage hello = {.version = PROTOCOL_VERSION, .view = client->view};
    snprintf(hello.name, sizeof hello.name, "%.16s", client->name);
    name_add_key(hello.name, &drone->dialler.keys.public_key);
    size_t length = strlen(hello.name);
    snprintf(hello.name + length, sizeof hello.name - length, "-%d", drone->index);
    text_copy(hello.password, sizeof hello.password, client->password ? client->password : "");
    if (client->guest)
        message_write(&drone->outbox, &(Message){.type = MESSAGE_GUEST});
    message_write(&drone->outbox, &(Message){MESSAGE_HELLO, .hello = hello});
}

// Operators teleport to their new home. The others have to fly there.
static void move_house(Drone *drone, double now)
{
    Call *call = &drone->call;
    const SwarmDesc *desc = drone->desc;
    double east = (random_unit(&drone->random) - 0.5) * desc->spread;
    double south = (random_unit(&drone->random) - 0.5) * desc->spread;
    drone->home = body_clamp_position(point_add(call->spawn, (Point){east, 0, south}));
    drone->next_churn = desc->churn > 0 ? now + around(drone, desc->churn) : INFINITY;
    drone->next_step = drone->next_phase = now;
    drone->next_edit = now + around(drone, EDIT_SECONDS);
    drone->state = call->role == ROLE_OPERATOR ? DRONE_MOVING_HOUSE : DRONE_ROAMING;
    if (drone->state == DRONE_ROAMING)
        return;
    TeleportMessage teleport = {++call->last_request, drone->home, {false, home_w(drone)}};
    if (!slice_equal(call->slice, teleport.slice))
        message_write(&drone->outbox, &(Message){MESSAGE_TRAVEL, .teleport = teleport});
    teleport.request = call->teleport = ++call->last_request;
    message_write(&drone->outbox, &(Message){MESSAGE_ALIGHT, .teleport = teleport});
    drone->tally->teleports++;
}

// Where the steps that the server has yet to report should have taken it.
static Point reckon_position(const Drone *drone)
{
    const BodyMessage *report = &drone->call.report;
    double seconds = (drone->call.sequence - report->sequence) * MOVE_STEP_SECONDS;
    return body_clamp_position(
        point_add(report->body.position, point_scale(report->body.velocity, seconds)));
}

static void choose_phase(Drone *drone, double now)
{
    Point way = point_subtract(drone->home, reckon_position(drone));
    double away = hypot(way.x, way.z);
    double range = MAX(drone->desc->spread / 10, HOME_RADIUS);
    double yaw =
        away > range ? atan2(way.x, -way.z) * 180 / M_PI : random_unit(&drone->random) * 360;
    double seconds = around(drone, PHASE_SECONDS);
    bool flies = away > 2 * range || random_unit(&drone->random) < FLYING_SHARE;
    double speed = flies ? MIN(FLYING_SPEED, 2 * MAX(range, away) / seconds) : BODY_WALK_SPEED;

    Point heading = point_from_angles(yaw, 0);
    drone->input = (MoveInput){.x = (float)(heading.x * speed),
                               .y = flies ? (float)CLIMB_SPEED : 0,
                               .z = (float)(heading.z * speed),
                               .yaw = (float)yaw,
                               .mode = flies ? MOVE_FLY : MOVE_WALK};
    drone->next_phase = now + seconds;
}

static void take_steps(Drone *drone, double now)
{
    Call *call = &drone->call;
    InputMessage input = {.epoch = call->report.epoch, .sequence = call->sequence};
    Wire wire = wire_writer(&drone->steps);
    for (drone->steps.count = 0; drone->next_step <= now; drone->next_step += MOVE_STEP_SECONDS) {
        if (call->sequence - call->report.sequence < MAX_PENDING_STEPS &&
            call->sequence - input.sequence < STEPS_PER_MESSAGE) {
            wire_step(&wire, &drone->input);
            call->sequence++;
        }
    }
    drone->stepped_at = now;
    input.steps = buffer_bytes(&drone->steps);
    if (input.steps.size > 0)
        message_write(&drone->outbox, &(Message){MESSAGE_INPUT, .input = input});
}

static void edit(Drone *drone, double now)
{
    Call *call = &drone->call;
    VoxelPos voxel = voxel_of_point(reckon_position(drone));
    voxel.x += random_between(&drone->random, -3, 3);
    voxel.y =
        CLAMP(voxel.y + random_between(&drone->random, -2, 2), WORLD_MIN_Y, world_end_y() - 1);
    voxel.z += random_between(&drone->random, -3, 3);
    Material material = random_next(&drone->random) & 1 ? MATERIAL_BRICK : MATERIAL_AIR;
    call->edit = ++call->last_request;
    message_write(&drone->outbox,
                  &(Message){MESSAGE_EDIT, .edit = {call->edit, {voxel, voxel}, material}});
    drone->edit_at = now;
    drone->next_edit = now + around(drone, EDIT_SECONDS);
    drone->tally->open_edits++;
}

// Operators have teleported there. The others take it a step at a time, as the land allows.
static void approach_slice(Drone *drone, double now)
{
    Call *call = &drone->call;
    int32_t way = home_w(drone) - call->slice.hidden;
    if (way == 0 || call->shift || now < drone->next_shift)
        return;
    call->shift = ++call->last_request;
    message_write(&drone->outbox,
                  &(Message){MESSAGE_SHIFT, .shift = {call->shift, way > 0 ? 1 : -1}});
    drone->next_shift = now + 1 / call->shift_rate;
}

static void roam(Drone *drone, bool editing, double now)
{
    bool edits = editing && !drone->call.edit && now >= drone->next_edit;
    if (now >= drone->next_phase)
        choose_phase(drone, now);
    // At the turn nearest to the server's pace, and before an edit.
    double gathered = now + DRONE_TURN_SECONDS / 2 - drone->stepped_at;
    if (gathered >= drone->call.pace * MOVE_STEP_SECONDS || edits)
        take_steps(drone, now);
    approach_slice(drone, now);
    if (!editing || drone->call.edit)
        return;
    if (edits) {
        edit(drone, now);
    } else if (now >= drone->next_churn && random_next(&drone->random) & 1) {
        move_house(drone, now);
    } else if (now >= drone->next_churn) {
        hang_up(drone, DRONE_UNBORN, now);
        drone->tally->rejoined++;
    }
}

// Listening.

static void take_welcome(Drone *drone, Point spawn, double now)
{
    SwarmTally *tally = drone->tally;
    tally->connected += !drone->has_joined;
    tally->longest_join = MAX(tally->longest_join, now - drone->call.called_at);
    drone->has_joined = true;
    drone->call.spawn = spawn;
    move_house(drone, now);
}

static void take_result(Drone *drone, const ResultMessage *result, double now)
{
    Call *call = &drone->call;
    if (result->request == call->teleport) {
        drone->state = DRONE_ROAMING;
        drone->next_step = now;
    } else if (result->request == call->shift) {
        call->shift = 0;
    } else if (result->request == call->edit) {
        if (result->ok)
            histogram_add(&drone->tally->edit_times, now - drone->edit_at);
        drone->tally->refused_edits += !result->ok;
        drone->tally->open_edits--;
        call->edit = 0;
    }
}

static void take_message(Drone *drone, const Message *message, double now)
{
    Call *call = &drone->call;
    switch (message->type) {
    case MESSAGE_QUEUE:
        drone->tally->queued += !call->queued;
        call->queued = true;
        break;
    case MESSAGE_PACE:
        call->pace = MIN(message->pace, MOVE_RATE);
        break;
    case MESSAGE_IMPORTED:
        world_set_end_y(message->imported.end_y);
        break;
    case MESSAGE_RULES:
        call->role = message->rules.role;
        break;
    case MESSAGE_AXIS:
        call->shift_rate = message->axis.shift_rate;
        break;
    case MESSAGE_BODY_SLICE:
        call->slice = message->slice;
        break;
    case MESSAGE_WELCOME:
        take_welcome(drone, message->welcome.spawn, now);
        break;
    case MESSAGE_PLACE:
        call->report = message->body;
        call->sequence = message->body.sequence;
        message_write(&drone->outbox, &(Message){MESSAGE_SYNC, .token = ++call->last_token});
        break;
    case MESSAGE_BODY:
        if (message->body.epoch == call->report.epoch)
            call->report = message->body;
        break;
    case MESSAGE_RESULT:
        take_result(drone, &message->result, now);
        break;
    case MESSAGE_SYNCED:
        if (message->token == call->last_token && drone->state == DRONE_ROAMING &&
            call->settled_at == 0) {
            call->settled_at = now;
            call->settled_bytes = link_host_received(call->host);
        }
        break;
    default:
        break;
    }
}

static void take_packet(Drone *drone, Bytes packet, double now)
{
    Wire wire = wire_reader(packet);
    for (Message message; message_read(&wire, &message);)
        take_message(drone, &message, now);
    if (wire.failed)
        lose_server(drone, CLOSE_BAD_MESSAGE, now);
    else if (drone->state > DRONE_JOINING && home_w(drone) != 0 && drone->call.shift_rate == 0)
        give_up(drone, "--slices needs a server with fourth_axis on", now);
}

void drone_receive(Drone *drone, double now)
{
    drone->call.polled_at = now;
    for (LinkEvent event; drone->call.host && link_host_poll(drone->call.host, now, &event);) {
        if (event.type == LINK_OPENED) {
            drone->call.link = event.link;
            greet(drone);
        } else if (event.type == LINK_PACKET) {
            take_packet(drone, event.packet, now);
        } else {
            lose_server(drone, event.reason, now);
        }
        send_outbox(drone);
    }
}

bool drone_take_turn(Drone *drone, bool editing, double now)
{
    if (drone->state == DRONE_UNBORN)
        return call_server(drone, now);
    if (now >= drone->call.polled_at + POLL_SECONDS)
        drone_receive(drone, now);
    if (drone->state == DRONE_ROAMING)
        roam(drone, editing, now);
    if (drone->outbox.count > 0) {
        send_outbox(drone);
        link_host_flush(drone->call.host);
    }
    return false;
}
