#include "client/core/remote_state.h"

#include "common/text.h"
#include "common/world_height.h"

#include <stdio.h>

#define SHORTEST_DAY 1e-3 // seconds

enum {
    MAX_UNREAD_EVENTS = 4096, // beyond this, chat and notices are dropped
};

void remote_state_init(RemoteState *remote, const View *view)
{
    *remote = (RemoteState){.replica = replica_create(), .view = *view};
}

static void clear_events(RemoteState *remote)
{
    ARRAY_EACH (queued, &remote->events) {
        free(queued->name);
        free(queued->text);
    }
    remote->events.count = remote->events_read = 0;
}

void remote_state_free(RemoteState *remote)
{
    clear_events(remote);
    ARRAY_FREE(&remote->events);
    ARRAY_FREE(&remote->requests);
    ARRAY_FREE(&remote->commands);
    remote_players_free(&remote->players);
    planet_free(&remote->planet);
    far_lights_free(&remote->lights);
    peek_destroy(remote->peek);
    tool_state_free(&remote->tools);
    predictor_free(&remote->predictor);
    replica_destroy(remote->replica);
}

// Only a result may have several lines.
static char *plain_copy(const char *text, bool keep_lines)
{
    char *copy = memory_copy_string(text);
    text_sanitise(copy);
    for (size_t i = 0; keep_lines && text[i]; i++)
        if (text[i] == '\n')
            copy[i] = '\n';
    return copy;
}

static void queue_event(RemoteState *remote, ClientEvent event)
{
    bool is_result = event.type == CLIENT_EVENT_RESULT;
    if (is_result || remote->events.count < MAX_UNREAD_EVENTS)
        ARRAY_PUSH(&remote->events,
                   (QueuedEvent){event, plain_copy(event.name ? event.name : "", false),
                                 plain_copy(event.text, is_result)});
}

bool remote_state_next_event(RemoteState *remote, ClientEvent *event)
{
    if (remote->events_read == remote->events.count) {
        clear_events(remote);
        return false;
    }
    const QueuedEvent *queued = &remote->events.items[remote->events_read++];
    *event = queued->event;
    event->name = queued->name;
    event->text = queued->text;
    return true;
}

Completion remote_state_complete(const RemoteState *remote, const char *own_name, const char *line)
{
    ARRAY(const char *) names = {0};
    ARRAY_PUSH(&names, own_name);
    MAP_EACH (slot, &remote->players.members)
        ARRAY_PUSH(&names, remote_players_name(&remote->players, (uint32_t)slot->key));
    Completion completion = completion_find(
        &(Vocabulary){buffer_bytes(&remote->commands), names.items, names.count}, line);
    ARRAY_FREE(&names);
    return completion;
}

void remote_state_notice(RemoteState *remote, const char *text)
{
    queue_event(remote, (ClientEvent){CLIENT_EVENT_NOTICE, .text = text});
}

void remote_state_finish_request(RemoteState *remote, uint32_t request, bool ok, uint64_t revision,
                                 const char *text)
{
    for (size_t i = 0; i < remote->requests.count; i++) {
        if (remote->requests.items[i] == request) {
            ARRAY_SWAP_REMOVE(&remote->requests, i);
            tool_state_finish(&remote->tools, request);
            replica_resolve(remote->replica, request, ok ? revision : 0);
            queue_event(remote, (ClientEvent){CLIENT_EVENT_RESULT, NULL, text, request, ok});
            return;
        }
    }
}

void remote_state_lose_server(RemoteState *remote, const char *why)
{
    while (remote->requests.count > 0)
        remote_state_finish_request(remote, remote->requests.items[0], false, 0, why);
    remote_players_free(&remote->players);
    peek_destroy(remote->peek);
    remote->peek = NULL;
    remote->queue = (QueueMessage){0};
    remote->welcomed = remote->crossing = false;
}

void remote_state_restart(RemoteState *remote)
{
    replica_clear(remote->replica);
    planet_free(&remote->planet);
    far_lights_free(&remote->lights);
    remote->progress = (ProgressMessage){0};
    remote->commands.count = 0;
    remote->pace = 0;
    remote->axis = (AxisMessage){0};
    remote->imported = (ImportedMessage){0};
    tool_state_free(&remote->tools);
    remote->body_slice = remote->land_slice = SLICE_HOME;
}

static void announce(RemoteState *remote, const char *name, const char *verb)
{
    char text[CHAT_SIZE];
    if (!remote->welcomed || !name)
        return;
    snprintf(text, sizeof text, "%s %s", name, verb);
    remote_state_notice(remote, text);
}

static bool take_rules(RemoteState *remote, RulesMessage rules)
{
    remote->rules = rules;
    remote->predictor.top_speed = rules.top_speed;
    return rules.top_speed >= 0 && rules.top_speed <= MOVE_FASTEST && rules.edit_reach >= 0 &&
           rules.edit_reach <= VIEW_MAX_REACH;
}

static bool take_commands(RemoteState *remote, Bytes commands)
{
    if (!completion_check_commands(commands))
        return false;
    remote->commands.count = 0;
    buffer_append(&remote->commands, commands.data, commands.size);
    return true;
}

static bool take_clock(RemoteState *remote, ClockMessage clock, double now)
{
    remote->clock = clock;
    remote->clock_at = now;
    return clock.time_of_day >= 0 && clock.time_of_day <= 1 &&
           (clock.day_seconds == 0 || clock.day_seconds >= SHORTEST_DAY);
}

static void take_place(RemoteState *remote, const BodyMessage *place)
{
    if (remote->crossing)
        predictor_cross(&remote->predictor, place, replica_land(remote->replica));
    else
        predictor_place(&remote->predictor, place);
    remote->crossing = false;
    remote->needs_sync = true;
}

// It comes twice, and a map that has begun to arrive must keep its shape.
static bool take_imported(RemoteState *remote, ImportedMessage imported)
{
    if (remote->imported.end_y > 0)
        return true;
    remote->imported = imported;
    planet_free(&remote->planet);
    remote->planet.map = land_map_of(imported.area);
    world_set_end_y(imported.end_y);
    return !remote->welcomed;
}

static bool take_message(RemoteState *remote, const Message *message, double now)
{
    switch (message->type) {
    case MESSAGE_PACE:
        remote->pace = MIN(message->pace, MOVE_RATE);
        remote->players.pace_seconds = remote->pace * MOVE_STEP_SECONDS;
        return true;
    case MESSAGE_QUEUE:
        remote->queue = message->queue;
        remote->queue_at = now;
        return !remote->welcomed;
    case MESSAGE_WELCOME:
        remote->queue = (QueueMessage){0};
        remote->welcomed = true;
        remote->version = message->welcome.version;
        remote->spawn = message->welcome.spawn;
        if (remote->imported.end_y == 0)
            world_set_end_y(WORLD_END_Y);
        return true;
    case MESSAGE_IMPORTED:
        return take_imported(remote, message->imported);
    case MESSAGE_RULES:
        return take_rules(remote, message->rules);
    case MESSAGE_COMMANDS:
        return take_commands(remote, message->commands);
    case MESSAGE_CLOCK:
        return take_clock(remote, message->clock, now);
    case MESSAGE_TOOLS:
    case MESSAGE_SELECTION:
    case MESSAGE_CLIPBOARD:
    case MESSAGE_TASK:
        return tool_state_take(&remote->tools, message);
    case MESSAGE_AXIS:
        remote->axis = message->axis;
        return remote->axis.shift_rate >= 0 && remote->axis.turn_rate >= 0;
    case MESSAGE_BODY_SLICE:
        remote->crossing = message->slice.turned == remote->body_slice.turned;
        remote->body_slice = message->slice;
        return true;
    case MESSAGE_LAND_SLICE:
        remote->land_slice = message->slice;
        replica_change_slice(remote->replica);
        return true;
    case MESSAGE_PLACE:
        take_place(remote, &message->body);
        return true;
    case MESSAGE_PEEKED: // some may still come after the peek has ended
        return !remote->peek || peek_take(remote->peek, &message->peeked);
    case MESSAGE_BODY:
        predictor_reconcile(&remote->predictor, &message->body, replica_land(remote->replica));
        return true;
    case MESSAGE_RESULT:
        remote_state_finish_request(remote, message->result.request, message->result.ok,
                                    message->result.revision, message->result.text);
        return true;
    case MESSAGE_CHAT:
        queue_event(remote, (ClientEvent){CLIENT_EVENT_CHAT, message->chat.name,
                                          .text = message->chat.text});
        return true;
    case MESSAGE_NOTICE:
        remote_state_notice(remote, message->chat.text);
        return true;
    case MESSAGE_JOINED:
        announce(remote, message->player.name, "joined");
        return remote_players_add(&remote->players, &message->player);
    case MESSAGE_LEFT:
        announce(remote, remote_players_name(&remote->players, message->player.id), "left");
        remote_players_remove(&remote->players, message->player.id);
        return true;
    case MESSAGE_LAMP_BEARER:
        remote_players_switch_lamp(&remote->players, message->hand_lamp);
        return true;
    case MESSAGE_FIGURES:
    case MESSAGE_FIGURES_AWAY:
        return remote_players_move(&remote->players, message, now);
    case MESSAGE_RINGS:
        remote->view = view_grant(&message->view, VIEW_MAX_RING, VIEW_MAX_REACH);
        return true;
    case MESSAGE_LOAD:
    case MESSAGE_UNLOAD:
    case MESSAGE_PROMOTE:
    case MESSAGE_DEMOTE:
    case MESSAGE_DELTA:
        return replica_take(remote->replica, message);
    case MESSAGE_GLOBE:
    case MESSAGE_SITES:
        return planet_take(&remote->planet, message);
    case MESSAGE_LIGHTS:
        return far_lights_take(&remote->lights, &message->lights, now);
    case MESSAGE_PROGRESS:
        remote->progress = message->progress;
        return true;
    case MESSAGE_SYNCED:
        remote->synced_token = message->token;
        return true;
    default:
        return message->type == MESSAGE_UNKNOWN;
    }
}

bool remote_state_take_packet(RemoteState *remote, Bytes packet, double now)
{
    Wire wire = wire_reader(packet);
    Message message;
    while (message_read(&wire, &message))
        wire_require(&wire, take_message(remote, &message, now));
    return !wire.failed;
}
