#include "server/state/session.h"

#include "common/log.h"
#include "common/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define GREETING_SECONDS 10.0
#define CROWDED_GREETING_SECONDS 2.0 // when links are running out
#define SAVE_SECONDS 10.0            // between saves of a moving player's position

// Bytes a second.
#define ALL_NEWS_RATE 3e6
#define LEAST_NEWS_RATE 2e3

enum {
    OUTBOX_PACKET = 16 * KIB,
    // Unacknowledged bytes. Terrain never gets near this, so only a client that has stopped reading
    // can.
    MAX_QUEUED = 2 * MIB,
};

Role asker_role(Asker asker)
{
    return asker.session ? asker.session->role : ROLE_OPERATOR;
}

Author asker_author(Asker asker)
{
    if (!asker.session)
        return (Author){.name = "(console)"}; // which is no valid name
    return (Author){asker.session->record->name, asker.session->record->tenure,
                    session_slice(asker.session)};
}

Workbench *asker_workbench(Server *server, Asker asker)
{
    return asker.session ? &asker.session->workbench : &server->console_workbench;
}

// No player has the id zero.
uint64_t asker_ticket(Asker asker)
{
    return (uint64_t)(asker.session ? asker.session->id : 0) << 32 | asker.number;
}

uint64_t asker_issue_ticket(Server *server, Asker asker)
{
    Workbench *bench = asker_workbench(server, asker);
    if (!bench->watching) {
        bench->watching = true;
        bench->watched = asker.number;
        bench->watched_since = server->now;
        bench->notices = 0;
    }
    if (asker.session)
        asker.session->pending_edits++;
    return asker_ticket(asker);
}

bool asker_of_ticket(const Server *server, uint64_t ticket, Asker *asker)
{
    uint32_t id = (uint32_t)(ticket >> 32);
    *asker = (Asker){map_get(&server->players, id), (uint32_t)ticket};
    return id == 0 || asker->session;
}

void asker_answer(Server *server, Asker asker, bool ok, const char *text)
{
    if (asker.session)
        session_reply(asker.session, asker.number, ok, text);
    else
        server->owner.answer(server->owner.context, asker.number, ok, text);
}

Session *session_open(Server *server, Link *link)
{
    Session *session = NEW(Session);
    session->link = link;
    session->opened_at = server->now;
    link_set_owner(link, session);
    ARRAY_PUSH(&server->sessions, session);
    return session;
}

static void save(Server *server, Session *session)
{
    PlayerRecord *record = session->record;
    record->slice = session_slice(session);
    record->position = session->body.position;
    record->yaw = session->body.yaw;
    record->pitch = session->body.pitch;
    record->mode = session->body.mode;
    record->last_seen = time(NULL);
    if (!session_is_guest(session))
        store_put_player(server->store, record);
    session->saved_at = server->now;
}

void session_leave_queue(Server *server, Session *session)
{
    Session **place = server->queue.items;
    while (*place != session)
        place++;
    Session **end = server->queue.items + --server->queue.count;
    memmove(place, place + 1, (size_t)(end - place) * sizeof(Session *));
    session->state = SESSION_GREETING;
}

void players_add(Server *server, Session *session)
{
    map_put(&server->players, session->id, session);
    ARRAY_PUSH(&server->names, (PlayerName){name_hash(session->record->name), session});
    obstacles_expect(server->obstacles, server->players.count);
}

static void players_remove(Server *server, const Session *session)
{
    map_remove(&server->players, session->id);
    size_t index = 0;
    while (server->names.items[index].session != session)
        index++;
    ARRAY_SWAP_REMOVE(&server->names, index);
    obstacles_expect(server->obstacles, server->players.count);
}

static void leave(Server *server, Session *session, CloseReason reason)
{
    if (session->state == SESSION_QUEUED)
        session_leave_queue(server, session);
    bool was_playing = session->state == SESSION_PLAYING;
    session->state = SESSION_CLOSING;
    if (!was_playing)
        return;
    save(server, session);
    players_remove(server, session);
    stream_stop(session->stream);
    ARRAY_PUSH(&server->stopped_streams, session->stream);
    session->stream = NULL;
    clipboard_release(&session->workbench.clipboard);
    world_release_slice(session->slice);
    session->slice = NULL;
    if (reason == CLOSE_LEFT)
        log_info("%s left", session->record->name);
    else
        log_info("%s left: %s", session->record->name, close_reason_text(reason));
    if (reason != CLOSE_SHUTDOWN)
        players_send(server, &(Message){MESSAGE_LEFT, .player = {.id = session->id}});
}

void session_flush(Session *session)
{
    if (session->outbox.count > 0)
        link_send(session->link, CHANNEL_CONTROL, buffer_bytes(&session->outbox));
    session->outbox.count = 0;
    session->urgency = URGENCY_NONE;
}

void session_close(Server *server, Session *session, CloseReason reason)
{
    if (session->state == SESSION_CLOSING)
        return;
    leave(server, session, reason);
    session_flush(session);
    link_close(session->link, reason);
}

void session_end(Server *server, Session *session, CloseReason reason)
{
    leave(server, session, reason);
    size_t index = 0;
    while (server->sessions.items[index] != session)
        index++;
    ARRAY_SWAP_REMOVE(&server->sessions, index);
    ARRAY_FREE(&session->outbox);
    ARRAY_FREE(&session->early);
    free(session->hello);
    free(session);
}

void session_tick(Server *server, Session *session)
{
    bool crowded = server->sessions.count >= (size_t)server->config.max_players + SPARE_LINKS / 2;
    double patience = crowded ? CROWDED_GREETING_SECONDS : GREETING_SECONDS;
    bool late = session->state == SESSION_GREETING && server->now > session->opened_at + patience &&
                (crowded || server->config.timeout_seconds > 0);
    if (late || link_queued(session->link) > MAX_QUEUED)
        session_close(server, session, CLOSE_TOO_SLOW);
    if (session->state != SESSION_PLAYING)
        return;
    if (session->moved_at > session->saved_at && server->now > session->saved_at + SAVE_SECONDS)
        save(server, session);
}

void session_send(Session *session, Message *message)
{
    message_write(&session->outbox, message);
    session->urgency = URGENCY_ANSWER;
    if (session->outbox.count >= OUTBOX_PACKET)
        session_flush(session);
}

void session_reply(Session *session, uint32_t request, bool ok, const char *text)
{
    Message message = {MESSAGE_RESULT, .result = {.request = request, .ok = ok}};
    text_copy(message.result.text, sizeof message.result.text, text);
    session_send(session, &message);
}

__attribute__((format(printf, 1, 0))) static Message notice(const char *format, va_list arguments)
{
    char text[2 * CHAT_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    Message message = {.type = MESSAGE_NOTICE};
    text_copy(message.chat.text, sizeof message.chat.text, text);
    return message;
}

void session_notice(Session *session, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Message message = notice(format, arguments);
    va_end(arguments);
    session_send(session, &message);
}

double players_news_rate(const Server *server)
{
    return MAX(ALL_NEWS_RATE / (double)MAX(server->players.count, 1), LEAST_NEWS_RATE);
}

void players_send(Server *server, Message *message)
{
    Buffer encoded = {0};
    message_write(&encoded, message);
    bool is_news = message->type != MESSAGE_JOINED && message->type != MESSAGE_LEFT;
    MAP_EACH (slot, &server->players) {
        Session *session = slot->value;
        buffer_append(&session->outbox, encoded.items, encoded.count);
        if (is_news)
            session->urgency = MAX(session->urgency, URGENCY_NEWS);
        if (session->outbox.count >= OUTBOX_PACKET)
            session_flush(session);
    }
    ARRAY_FREE(&encoded);
}

void players_notice(Server *server, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Message message = notice(format, arguments);
    va_end(arguments);
    players_send(server, &message);
}

Session *players_find(const Server *server, const char *name)
{
    uint64_t hash = name_hash(name);
    ARRAY_EACH (player, &server->names)
        if (player->hash == hash && strcasecmp(player->session->record->name, name) == 0)
            return player->session;
    return NULL;
}
