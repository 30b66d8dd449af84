#include "client/core/game.h"

#include "common/text.h"

#include <stdio.h>

#define SHORTEST_DAY 1e-3 // seconds

enum {
    MAX_UNREAD_EVENTS = 4096, // beyond this, chat and notices are dropped
};

void game_init(Game *game, const View *view)
{
    *game = (Game){.replica = replica_create(), .view = *view};
}

static void clear_events(Game *game)
{
    ARRAY_EACH (queued, &game->events) {
        free(queued->name);
        free(queued->text);
    }
    game->events.count = game->events_read = 0;
}

void game_free(Game *game)
{
    clear_events(game);
    ARRAY_FREE(&game->events);
    ARRAY_FREE(&game->requests);
    crowd_free(&game->crowd);
    planet_free(&game->planet);
    predictor_free(&game->predictor);
    replica_destroy(game->replica);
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

static void queue_event(Game *game, ClientEvent event)
{
    bool is_result = event.type == CLIENT_EVENT_RESULT;
    if (is_result || game->events.count < MAX_UNREAD_EVENTS)
        ARRAY_PUSH(&game->events,
                   (QueuedEvent){event, plain_copy(event.name ? event.name : "", false),
                                 plain_copy(event.text, is_result)});
}

bool game_next_event(Game *game, ClientEvent *event)
{
    if (game->events_read == game->events.count) {
        clear_events(game);
        return false;
    }
    const QueuedEvent *queued = &game->events.items[game->events_read++];
    *event = queued->event;
    event->name = queued->name;
    event->text = queued->text;
    return true;
}

void game_notice(Game *game, const char *text)
{
    queue_event(game, (ClientEvent){CLIENT_EVENT_NOTICE, .text = text});
}

void game_finish_request(Game *game, uint32_t request, bool ok, uint64_t revision, const char *text)
{
    for (size_t i = 0; i < game->requests.count; i++) {
        if (game->requests.items[i] == request) {
            ARRAY_SWAP_REMOVE(&game->requests, i);
            replica_resolve(game->replica, request, ok ? revision : 0);
            queue_event(game, (ClientEvent){CLIENT_EVENT_RESULT, NULL, text, request, ok});
            return;
        }
    }
}

void game_lose_server(Game *game, const char *why)
{
    while (game->requests.count > 0)
        game_finish_request(game, game->requests.items[0], false, 0, why);
    crowd_free(&game->crowd);
    game->welcomed = false;
}

void game_restart(Game *game)
{
    replica_clear(game->replica);
    planet_free(&game->planet);
    game->progress = (ProgressMessage){0};
}

static void announce(Game *game, const char *name, const char *verb)
{
    char text[CHAT_SIZE];
    if (!game->welcomed || !name)
        return;
    snprintf(text, sizeof text, "%s %s", name, verb);
    game_notice(game, text);
}

static bool take_rules(Game *game, RulesMessage rules)
{
    game->rules = rules;
    game->predictor.top_speed = rules.top_speed;
    return rules.top_speed >= 0 && rules.top_speed <= MOVE_FASTEST && rules.edit_reach >= 0 &&
           rules.edit_reach <= VIEW_MAX_REACH;
}

static bool take_clock(Game *game, ClockMessage clock, double now)
{
    game->clock = clock;
    game->clock_at = now;
    return clock.time_of_day >= 0 && clock.time_of_day <= 1 &&
           (clock.day_seconds == 0 || clock.day_seconds >= SHORTEST_DAY);
}

static bool take_message(Game *game, const Message *message, double now)
{
    switch (message->type) {
    case MESSAGE_WELCOME:
        game->welcomed = true;
        game->spawn = message->welcome.spawn;
        return true;
    case MESSAGE_RULES:
        return take_rules(game, message->rules);
    case MESSAGE_CLOCK:
        return take_clock(game, message->clock, now);
    case MESSAGE_PLACE:
        predictor_place(&game->predictor, &message->body);
        game->needs_sync = true;
        return true;
    case MESSAGE_BODY:
        predictor_reconcile(&game->predictor, &message->body, replica_land(game->replica));
        return true;
    case MESSAGE_RESULT:
        game_finish_request(game, message->result.request, message->result.ok,
                            message->result.revision, message->result.text);
        return true;
    case MESSAGE_CHAT:
        queue_event(
            game, (ClientEvent){CLIENT_EVENT_CHAT, message->chat.name, .text = message->chat.text});
        return true;
    case MESSAGE_NOTICE:
        game_notice(game, message->chat.text);
        return true;
    case MESSAGE_JOINED:
        announce(game, message->player.name, "joined");
        return crowd_add(&game->crowd, &message->player);
    case MESSAGE_LEFT:
        announce(game, crowd_name(&game->crowd, message->player.id), "left");
        crowd_remove(&game->crowd, message->player.id);
        return true;
    case MESSAGE_FIGURES:
        return crowd_move(&game->crowd, message->figures, now);
    case MESSAGE_RINGS:
        game->view = view_grant(&message->view, VIEW_MAX_RING, VIEW_MAX_REACH);
        return true;
    case MESSAGE_LOAD:
    case MESSAGE_UNLOAD:
    case MESSAGE_PROMOTE:
    case MESSAGE_DEMOTE:
    case MESSAGE_DELTA:
        return replica_take(game->replica, message);
    case MESSAGE_GLOBE:
    case MESSAGE_SITES:
        return planet_take(&game->planet, message);
    case MESSAGE_PROGRESS:
        game->progress = message->progress;
        return true;
    case MESSAGE_SYNCED:
        game->synced_token = message->token;
        return true;
    default:
        return message->type == MESSAGE_UNKNOWN;
    }
}

bool game_take_packet(Game *game, Bytes packet, double now)
{
    Wire wire = wire_reader(packet);
    Message message;
    while (message_read(&wire, &message))
        wire_require(&wire, take_message(game, &message, now));
    return !wire.failed;
}
