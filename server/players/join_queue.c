#include "server/players/join_queue.h"

// Above this share of the tick thread, the players' own business leaves no room for another.
#define FULL_LOAD 0.75
#define BURST_SECONDS 0.5 // of join_rate
#define REPORT_SECONDS 1.0
// A client of the first protocol gives up 20 s after its call, so it cannot wait longer than this.
#define FIRST_PROTOCOL_PATIENCE 12.0

enum {
    ALWAYS_ROOM = 64, // players: with fewer, a high load is not of their making
};

static bool has_room(const Server *server)
{
    return server->players.count < ALWAYS_ROOM || server->ticks.load < FULL_LOAD;
}

static bool take_turn(Server *server)
{
    double per_second = server->config.join_rate;
    Rate rate = {per_second, MAX(per_second * BURST_SECONDS, 1)};
    return bucket_take(&server->join_allowance, rate, 1, server->now);
}

static void tell_place(const Server *server, Session *session, size_t place)
{
    QueueMessage queue = {(uint32_t)place, (uint32_t)server->queue.count};
    if (session->hello->version >= PROTOCOL_WITH_CROWDS)
        session_send(session, &(Message){MESSAGE_QUEUE, .queue = queue});
    else if (session->reported_at == 0)
        session_notice(session, "The server is busy. You are number %zu in the queue.", place);
    session->reported_at = server->now;
}

// An operator may be coming to deal with the load, and a player whose link broke is no newcomer.
static bool goes_first(const Server *server, const char *name)
{
    const PlayerRecord *record = roster_find(&server->roster, name);
    return (record && record->role == ROLE_OPERATOR) || players_find(server, name);
}

bool join_queue_enter(Server *server, Session *session, const HelloMessage *hello)
{
    if ((server->queue.count == 0 && has_room(server) && take_turn(server)) ||
        goes_first(server, hello->name))
        return true;
    session->state = SESSION_QUEUED;
    session->hello = NEW(HelloMessage);
    *session->hello = *hello;
    ARRAY_PUSH(&server->queue, session);
    tell_place(server, session, server->queue.count);
    return false;
}

static bool cannot_wait(const Server *server, const Session *session)
{
    return session->hello->version < PROTOCOL_WITH_CROWDS &&
           server->now > session->opened_at + FIRST_PROTOCOL_PATIENCE;
}

Session *join_queue_next(Server *server)
{
    Session *next = NULL;
    ARRAY_EACH (waiting, &server->queue) {
        if (cannot_wait(server, *waiting)) {
            next = *waiting;
            break;
        }
    }
    if (!next && server->queue.count > 0 && has_room(server) && take_turn(server))
        next = server->queue.items[0];
    if (next)
        session_leave_queue(server, next);
    return next;
}

void join_queue_report(Server *server)
{
    for (size_t i = 0; i < server->queue.count; i++)
        if (server->now >= server->queue.items[i]->reported_at + REPORT_SECONDS)
            tell_place(server, server->queue.items[i], i + 1);
}
