#include "client/core/client.h"

#include "client/core/connection.h"
#include "client/core/remote_state.h"
#include "common/text.h"

#include <math.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#define WELCOME_SECONDS 20.0
#define PLANET_ASK_SECONDS 2.0
#define FIRST_BACKOFF_SECONDS 0.5
#define LONGEST_BACKOFF_SECONDS 15.0

enum {
    MAX_PENDING_STEPS = 10 * MOVE_RATE,
};

struct Client {
    ClientState state;
    Error trouble;
    CloseReason close_reason;
    RemoteState remote;

    char *host, *known_servers_path;
    ConnectionDesc call;
    HelloMessage hello;
    bool guest;
    Lens lens;
    bool hand_lamp;
    int attempts, max_attempts; // to reconnect

    Connection *connection; // NULL between attempts, and at the end
    double deadline;        // for the welcome, or between attempts for the next
    Traffic earlier;        // on connections that are over
    Buffer outbox;
    uint32_t last_request;
    double next_planet_ask;
};

static bool call_server(Client *client, double now, Error *error)
{
    client->connection = connection_open(&client->call, now, error);
    client->deadline = client->call.never_times_out ? INFINITY : now + WELCOME_SECONDS;
    return client->connection != NULL;
}

Client *client_create(const ClientDesc *desc, double now, Error *error)
{
    HelloMessage hello = {.version = PROTOCOL_VERSION, .view = desc->view};
    if (!player_name_check(desc->name, error))
        return NULL;
    text_copy(hello.name, sizeof hello.name, desc->name);
    if (desc->password && !text_copy(hello.password, sizeof hello.password, desc->password)) {
        error_set(error, "a password is at most %d bytes long", PASSWORD_SIZE - 1);
        return NULL;
    }

    Client *client = NEW(Client);
    remote_state_init(&client->remote, &desc->view);
    client->hello = hello;
    client->guest = desc->guest;
    client->max_attempts = desc->reconnect_attempts;
    client->host = memory_copy_string(desc->host);
    client->known_servers_path =
        desc->known_servers_path ? memory_copy_string(desc->known_servers_path) : NULL;
    client->call = (ConnectionDesc){client->host,   desc->port,
                                    desc->keys,     client->known_servers_path,
                                    desc->threaded, desc->never_times_out};
    if (call_server(client, now, error))
        return client;
    client_destroy(client);
    return NULL;
}

void client_destroy(Client *client)
{
    if (!client)
        return;
    client_flush(client);
    connection_close(client->connection, CLOSE_LEFT);
    remote_state_free(&client->remote);
    ARRAY_FREE(&client->outbox);
    free(client->host);
    free(client->known_servers_path);
    sodium_memzero(client, sizeof *client);
    free(client);
}

// Sending.

static void send_outbox(Client *client)
{
    if (client->connection && client->outbox.count > 0)
        connection_send(client->connection, buffer_bytes(&client->outbox));
    client->outbox.count = 0;
}

// No message of a client's is as long as half a packet.
static void make_room(Client *client)
{
    if (client->outbox.count > LINK_MAX_TO_SERVER / 2)
        send_outbox(client);
}

static void queue_steps(Client *client)
{
    while (client->state == CLIENT_PLAYING &&
           predictor_write(&client->remote.predictor, &client->outbox))
        make_room(client);
}

// Steps go first, so that the server judges a request from where the player made it.
static void queue_message(Client *client, Message *message)
{
    queue_steps(client);
    message_write(&client->outbox, message);
    make_room(client);
}

void client_flush(Client *client)
{
    queue_steps(client);
    send_outbox(client);
}

// The connection's life.

static bool may_pass(CloseReason reason)
{
    return reason == CLOSE_LOST || reason == CLOSE_SHUTDOWN || reason == CLOSE_NO_ANSWER ||
           reason == CLOSE_TOO_SLOW || reason == CLOSE_FULL || reason == CLOSE_TOO_MANY;
}

static void describe_trouble(Client *client, CloseReason reason)
{
    if (reason == CLOSE_UNTRUSTED && client->connection && *connection_distrust(client->connection))
        error_set(&client->trouble, "%s", connection_distrust(client->connection));
    else
        error_set(&client->trouble, "%s %s:%u: %s",
                  client->state == CLIENT_PLAYING ? "disconnected from" : "cannot join",
                  client->host, client->call.port, close_reason_text(reason));
}

static void lose_server(Client *client, CloseReason reason, double now)
{
    client->close_reason = reason;
    describe_trouble(client, reason);
    if (client->connection) {
        Traffic traffic = connection_traffic(client->connection);
        client->earlier.received += traffic.received;
        client->earlier.sent += traffic.sent;
    }
    connection_close(client->connection, reason);
    client->connection = NULL;
    client->outbox.count = 0;
    remote_state_lose_server(&client->remote, client->trouble.message);

    if (client->state == CLIENT_CONNECTING || !may_pass(reason) ||
        client->attempts >= client->max_attempts) {
        client->state = CLIENT_ENDED;
        return;
    }
    if (client->state == CLIENT_PLAYING)
        remote_state_notice(&client->remote, client->trouble.message);
    client->state = CLIENT_RECONNECTING;
    // The jitter keeps a restarted server's players from all calling at once.
    double backoff = MIN(FIRST_BACKOFF_SECONDS * exp2(client->attempts), LONGEST_BACKOFF_SECONDS);
    client->deadline = now + backoff * (1 + randombytes_uniform(250) / 1000.0);
    client->attempts++;
}

static void greet(Client *client)
{
    remote_state_restart(&client->remote);
    if (client->guest)
        queue_message(client, &(Message){.type = MESSAGE_GUEST});
    queue_message(client, &(Message){MESSAGE_HELLO, .hello = client->hello});
}

static void receive(Client *client, double now)
{
    LinkEvent event;
    connection_receive(client->connection, now);
    while (client->connection && connection_next(client->connection, &event)) {
        if (event.type == LINK_OPENED)
            greet(client);
        else if (event.type == LINK_CLOSED)
            lose_server(client, event.reason, now);
        else if (!remote_state_take_packet(&client->remote, event.packet, now))
            lose_server(client, CLOSE_BAD_MESSAGE, now);

        if (client->remote.welcomed && client->state != CLIENT_PLAYING) {
            if (client->state == CLIENT_RECONNECTING)
                remote_state_notice(&client->remote, "reconnected");
            client->state = CLIENT_PLAYING;
            client->attempts = 0;
            if (lens_adds_detail(&client->lens))
                client_set_lens(client, &client->lens);
            if (client->hand_lamp)
                client_switch_hand_lamp(client, true);
        }
    }
}

void client_update(Client *client, double now)
{
    if (client->connection)
        receive(client, now);
    bool waiting = client->state == CLIENT_CONNECTING || client->state == CLIENT_RECONNECTING;
    if (waiting && now >= client->deadline &&
        (client->connection || !call_server(client, now, &(Error){0})))
        lose_server(client, CLOSE_NO_ANSWER, now);
    if (client->remote.needs_sync)
        client_sync(client);
    client_flush(client);
}

int client_fd(const Client *client)
{
    return client->connection ? connection_fd(client->connection) : -1;
}

// Requests.

void client_wish_view(Client *client, const View *wish)
{
    client->hello.view = *wish;
    if (client->state == CLIENT_PLAYING)
        queue_message(client, &(Message){MESSAGE_WISH, .view = *wish});
    client_sync(client);
}

void client_set_lens(Client *client, const Lens *lens)
{
    client->lens = *lens;
    if (client->state == CLIENT_PLAYING)
        queue_message(client, &(Message){MESSAGE_LENS, .lens = *lens});
}

void client_switch_hand_lamp(Client *client, bool on)
{
    client->hand_lamp = on;
    if (client->state == CLIENT_PLAYING)
        queue_message(client, &(Message){MESSAGE_HAND_LAMP, .hand_lamp = {.on = on}});
}

bool client_hand_lamp(const Client *client)
{
    return client->hand_lamp;
}

void client_sync(Client *client)
{
    RemoteState *remote = &client->remote;
    remote->needs_sync = client->state != CLIENT_PLAYING;
    if (!remote->needs_sync)
        queue_message(client, &(Message){MESSAGE_SYNC, .token = ++remote->asked_token});
}

void client_watch_planet(Client *client, double now)
{
    const Planet *planet = &client->remote.planet;
    if (client->state != CLIENT_PLAYING || now < client->next_planet_ask)
        return;
    client->next_planet_ask = now + PLANET_ASK_SECONDS;
    GlobeAskMessage ask = {(uint32_t)planet->samples.count, planet->surface};
    queue_message(client, &(Message){MESSAGE_GLOBE_ASK, .globe_ask = ask});
}

bool client_can_step(const Client *client)
{
    return client->state == CLIENT_PLAYING &&
           client->remote.predictor.pending.count < MAX_PENDING_STEPS;
}

void client_step(Client *client, const MoveInput *input)
{
    if (client_can_step(client))
        predictor_step(&client->remote.predictor, input, replica_land(client->remote.replica));
}

// Sends a request unless there is an objection, which then becomes its result.
static bool request(Client *client, Message *message, uint32_t *number, const char *objection)
{
    *number = ++client->last_request;
    ARRAY_PUSH(&client->remote.requests, *number);
    if (client->state != CLIENT_PLAYING)
        objection = "not connected";
    if (objection)
        remote_state_finish_request(&client->remote, *number, false, 0, objection);
    else
        queue_message(client, message);
    return !objection;
}

static const char *objection_to_place(Point position)
{
    bool finite = isfinite(position.x) && isfinite(position.y) && isfinite(position.z);
    return finite ? NULL : "that is not a place";
}

static uint32_t request_teleport(Client *client, MessageType type, Point position)
{
    Message message = {type, .teleport = {.position = position}};
    request(client, &message, &message.teleport.request, objection_to_place(position));
    return message.teleport.request;
}

uint32_t client_teleport(Client *client, Point position)
{
    return request_teleport(client, MESSAGE_TELEPORT, position);
}

uint32_t client_teleport_to_surface(Client *client, double x, double z)
{
    return request_teleport(client, MESSAGE_ALIGHT, (Point){x, 0, z});
}

// A server of the first release would not answer at all.
static const char *objection_to_axis(const Client *client)
{
    return client->remote.version >= PROTOCOL_WITH_SLICES
               ? NULL
               : "this server is too old to have a fourth axis";
}

uint32_t client_travel(Client *client, Slice slice, Point position)
{
    if (slice_is_home(slice) && objection_to_axis(client))
        return client_teleport(client, position);
    Message message = {MESSAGE_TRAVEL, .teleport = {.position = position, .slice = slice}};
    const char *objection =
        slice_in_world(slice) ? objection_to_place(position) : "that is outside the world";
    request(client, &message, &message.teleport.request,
            objection ? objection : objection_to_axis(client));
    return message.teleport.request;
}

uint32_t client_shift(Client *client, int32_t metres)
{
    Message message = {MESSAGE_SHIFT, .shift = {.metres = metres}};
    request(client, &message, &message.shift.request, objection_to_axis(client));
    return message.shift.request;
}

uint32_t client_turn(Client *client)
{
    Message message = {.type = MESSAGE_TURN};
    request(client, &message, &message.shift.request, objection_to_axis(client));
    return message.shift.request;
}

uint32_t client_edit(Client *client, VoxelBox box, Material material)
{
    Message message = {MESSAGE_EDIT, .edit = {.box = box, .material = material}};
    if (request(client, &message, &message.edit.request, NULL) &&
        memcmp(&box.min, &box.max, sizeof box.min) == 0)
        replica_predict(client->remote.replica, message.edit.request, box.min, material);
    return message.edit.request;
}

uint32_t client_say(Client *client, const char *text)
{
    Message message = {.type = MESSAGE_SAY};
    bool fits = text_copy(message.say.text, sizeof message.say.text, text);
    _Static_assert(CHAT_SIZE == 513, "the limit is spelled out below");
    request(client, &message, &message.say.request,
            fits ? NULL : "a line is at most 512 bytes long");
    return message.say.request;
}

// Questions.

bool client_next_event(Client *client, ClientEvent *event)
{
    return remote_state_next_event(&client->remote, event);
}

ClientState client_state(const Client *client)
{
    return client->state;
}

const char *client_trouble(const Client *client)
{
    return client->trouble.message;
}

CloseReason client_close_reason(const Client *client)
{
    return client->close_reason;
}

ClientStats client_stats(const Client *client)
{
    Traffic traffic = client->connection ? connection_traffic(client->connection) : (Traffic){0};
    ClientStats stats = {.bytes_received = client->earlier.received + traffic.received,
                         .bytes_sent = client->earlier.sent + traffic.sent,
                         .round_trip = traffic.round_trip,
                         .corrections = client->remote.predictor.corrections};
    for (int level = 0; level < LEVEL_COUNT; level++) {
        stats.chunks[level] = replica_chunks(client->remote.replica, level);
        stats.payload_bytes[level] = replica_bytes(client->remote.replica, level);
    }
    return stats;
}

Replica *client_replica(Client *client)
{
    return client->remote.replica;
}

const FarLights *client_far_lights(const Client *client)
{
    return &client->remote.lights;
}

const Planet *client_planet(const Client *client)
{
    return &client->remote.planet;
}

Role client_role(const Client *client)
{
    return client->remote.rules.role;
}

double client_top_speed(const Client *client)
{
    return client->remote.rules.top_speed;
}

double client_edit_reach(const Client *client)
{
    return client->remote.rules.edit_reach;
}

const ToolState *client_tools(const Client *client)
{
    return &client->remote.tools;
}

Point client_spawn(const Client *client)
{
    return client->remote.spawn;
}

double client_time_of_day(const Client *client, double x, double now)
{
    ClockMessage clock = client->remote.clock;
    double days = clock.day_seconds > 0 ? (now - client->remote.clock_at) / clock.day_seconds : 0;
    double east = point4_of(client->remote.body_slice, (Point){x, 0, 0}).x;
    double time = clock.time_of_day + days + east / (WORLD_END_X - WORLD_MIN_X);
    return time - floor(time);
}

const View *client_view(const Client *client)
{
    return &client->remote.view;
}

bool client_synced(const Client *client)
{
    const RemoteState *remote = &client->remote;
    return client->state == CLIENT_PLAYING && !remote->needs_sync &&
           remote->synced_token == remote->asked_token;
}

double client_progress(const Client *client)
{
    ProgressMessage progress = client->remote.progress;
    return progress.wanted ? 1 - MIN((double)progress.missing / progress.wanted, 1) : 0;
}

const Body *client_body(const Client *client)
{
    return &client->remote.predictor.body;
}

Slice client_slice(const Client *client)
{
    return client->remote.body_slice;
}

Slice client_land_slice(const Client *client)
{
    return client->remote.land_slice;
}

GeoFrame client_geo_frame(const Client *client)
{
    return client->remote.imported.frame;
}

uint32_t client_go_to_geo(Client *client, GeoPlace eye)
{
    GeoFrame frame = client_geo_frame(client);
    char command[CHAT_SIZE];
    int length = snprintf(command, sizeof command, "/tp " GEO_PREFIX "%.8f,%.8f", eye.latitude,
                          eye.longitude);
    if (geo_frame_exists(frame) && !isnan(eye.height))
        snprintf(command + length, sizeof command - length, ",%.9g",
                 eye.height - BODY_EYE_HEIGHT / frame.vertical_scale);
    return client_say(client, command);
}

AxisMessage client_axis(const Client *client)
{
    return client->remote.axis;
}

void client_set_peeking(Client *client, bool on)
{
    Peek **peek = &client->remote.peek;
    if (client->state != CLIENT_PLAYING || on == (*peek != NULL))
        return;
    peek_destroy(*peek);
    *peek = on ? peek_create() : NULL;
    queue_message(client, &(Message){MESSAGE_PEEK, .peeking = on});
}

const Peek *client_peek(const Client *client)
{
    return client->remote.peek;
}

const Figure *client_figures(Client *client, double now, size_t *count)
{
    remote_players_pose(&client->remote.players, client->remote.body_slice, now);
    *count = client->remote.players.figures.count;
    return client->remote.players.figures.items;
}

Completion client_complete(const Client *client, const char *line)
{
    return remote_state_complete(&client->remote, client->hello.name, line);
}
