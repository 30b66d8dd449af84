// What a player asks of the server. client.h declares it.
#include "client/core/client_insides.h"
#include "common/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define PLANET_ASK_SECONDS 2.0

void client_wish_view(Client *client, const View *wish)
{
    client->hello.view = *wish;
    if (client->state == CLIENT_PLAYING)
        client_queue(client, &(Message){MESSAGE_WISH, .view = *wish});
    client_sync(client);
}

void client_set_lens(Client *client, const Lens *lens)
{
    client->lens = *lens;
    if (client->state == CLIENT_PLAYING)
        client_queue(client, &(Message){MESSAGE_LENS, .lens = *lens});
}

void client_switch_hand_lamp(Client *client, bool on)
{
    client->hand_lamp = on;
    if (client->state == CLIENT_PLAYING)
        client_queue(client, &(Message){MESSAGE_HAND_LAMP, .hand_lamp = {.on = on}});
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
        client_queue(client, &(Message){MESSAGE_SYNC, .token = ++remote->asked_token});
}

void client_watch_planet(Client *client, double now)
{
    const Planet *planet = &client->remote.planet;
    if (client->state != CLIENT_PLAYING || now < client->next_planet_ask)
        return;
    client->next_planet_ask = now + PLANET_ASK_SECONDS;
    GlobeAskMessage ask = {(uint32_t)planet->samples.count, planet->surface};
    client_queue(client, &(Message){MESSAGE_GLOBE_ASK, .globe_ask = ask});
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
        client_queue(client, message);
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

void client_set_peeking(Client *client, bool on)
{
    Peek **peek = &client->remote.peek;
    if (client->state != CLIENT_PLAYING || on == (*peek != NULL))
        return;
    peek_destroy(*peek);
    *peek = on ? peek_create() : NULL;
    client_queue(client, &(Message){MESSAGE_PEEK, .peeking = on});
}
