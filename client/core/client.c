#include "client/core/client.h"

#include "client/core/client_insides.h"
#include "common/clock.h"
#include "common/text.h"

#include <math.h>
#include <sodium.h>
#include <string.h>

#define WELCOME_SECONDS 20.0
#define FIRST_BACKOFF_SECONDS 0.5
#define LONGEST_BACKOFF_SECONDS 15.0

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
    client->dialler = (Dialler){.host = client->host,
                                .port = desc->port,
                                .keys = desc->keys,
                                .known_servers_path = client->known_servers_path};
    client->call = (ConnectionDesc){&client->dialler, desc->threaded, desc->never_times_out};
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
    backlog_free(&client->backlog);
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
void client_queue(Client *client, Message *message)
{
    queue_steps(client);
    message_write(&client->outbox, message);
    make_room(client);
}

// In a crowd, steps wait for the server's pace unless a request takes them along.
void client_flush(Client *client)
{
    const Predictor *predictor = &client->remote.predictor;
    if (predictor->sent < predictor->pending.count && client->now >= client->next_steps) {
        queue_steps(client);
        client->next_steps = client->now + (client->remote.pace - 0.5) * MOVE_STEP_SECONDS;
    }
    send_outbox(client);
}

// The connection's life.

static bool may_pass(CloseReason reason)
{
    return reason == CLOSE_LOST || reason == CLOSE_SHUTDOWN || reason == CLOSE_NO_ANSWER ||
           reason == CLOSE_TOO_SLOW || reason == CLOSE_FULL || reason == CLOSE_TOO_MANY;
}

static void lose_server(Client *client, CloseReason reason, double now)
{
    client->close_reason = reason;
    dialler_explain(&client->dialler, reason, client->state == CLIENT_PLAYING, &client->trouble);
    if (client->connection) {
        Traffic traffic = connection_traffic(client->connection);
        client->earlier.received += traffic.received;
        client->earlier.sent += traffic.sent;
    }
    connection_close(client->connection, reason);
    client->connection = NULL;
    client->outbox.count = 0;
    backlog_free(&client->backlog);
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
        client_queue(client, &(Message){.type = MESSAGE_GUEST});
    client_queue(client, &(Message){MESSAGE_HELLO, .hello = client->hello});
}

static void receive(Client *client, double now, bool puts_off_land)
{
    LinkEvent event;
    connection_receive(client->connection, now);
    while (client->connection && connection_next(client->connection, &event)) {
        if (event.type == LINK_OPENED)
            greet(client);
        else if (event.type == LINK_CLOSED)
            lose_server(client, event.reason, now);
        else if (event.channel == CHANNEL_TERRAIN && puts_off_land)
            backlog_add(&client->backlog, event.packet, now);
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

// Everything but the backlog.
static void serve(Client *client, double now, bool puts_off_land)
{
    client->now = now;
    if (client->connection)
        receive(client, now, puts_off_land);
    if (client->remote.queue.place > 0)
        client->deadline = MAX(client->deadline, client->remote.queue_at + WELCOME_SECONDS);
    bool waiting = client->state == CLIENT_CONNECTING || client->state == CLIENT_RECONNECTING;
    if (waiting && now >= client->deadline &&
        (client->connection || !call_server(client, now, &(Error){0})))
        lose_server(client, CLOSE_NO_ANSWER, now);
    if (client->remote.needs_sync)
        client_sync(client);
    client_flush(client);
}

// Until the thread's CPU clock reaches the deadline.
static void work_off_backlog(Client *client, double now, double deadline)
{
    Backlog *backlog = &client->backlog;
    while (!backlog_is_empty(backlog) &&
           (backlog_is_pressing(backlog, now) || clock_thread_cpu() < deadline))
        if (!backlog_step(backlog, &client->remote, now))
            lose_server(client, CLOSE_BAD_MESSAGE, now);
}

void client_update(Client *client, double now)
{
    work_off_backlog(client, now, INFINITY);
    serve(client, now, false);
}

void client_update_within(Client *client, double now, double seconds)
{
    double deadline = clock_thread_cpu() + seconds;
    serve(client, now, true);
    work_off_backlog(client, now, deadline);
}

double client_land_delay(const Client *client, double now)
{
    return backlog_delay(&client->backlog, now);
}

int client_fd(const Client *client)
{
    return client->connection ? connection_fd(client->connection) : -1;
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

QueueMessage client_queue_place(const Client *client)
{
    return client->remote.queue;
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

AxisMessage client_axis(const Client *client)
{
    return client->remote.axis;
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
