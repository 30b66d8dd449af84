#include "server/loop.h"

#include "common/clock.h"
#include "common/right_of_way.h"
#include "server/frontends/chat.h"
#include "server/frontends/requests.h"
#include "server/players/day.h"
#include "server/players/edits.h"
#include "server/players/join_queue.h"
#include "server/players/motion.h"
#include "server/players/pace.h"
#include "server/players/presence.h"
#include "server/players/streaming.h"
#include "server/players/tools.h"

#include <poll.h>

// Packets are taken for no longer than this at a time, so that a flood cannot stop the rest.
#define RECEIVE_SECONDS 0.005
// A turn of the loop costs a little for each session, so with many of them packets are left to
// gather between turns.
#define TURN_SECONDS_PER_SESSION 1e-5
#define SHORTEST_TURN_SECONDS 0.002
#define LONGEST_TURN_SECONDS 0.01
// What is not urgent waits for a client's next packet, to share a datagram with the answer. It
// waits this many times as long as the client was asked to.
#define LINGER_FACTOR 1.25
#define ROSTER_LINGERS 8 // who has come and gone waits so many times as long again

enum {
    // The longest sleeps, in milliseconds.
    STREAMING_SLEEP = 5,
    PLAYING_SLEEP = 20,
    EMPTY_SLEEP = 1000,

    FEW_SESSIONS = 16, // with which every packet wakes the loop, and all threads share all cores
};

static double linger(const Server *server)
{
    return server->pace * MOVE_STEP_SECONDS * LINGER_FACTOR;
}

// Sends all that a session has coming, but for chunks.
static void serve(Server *server, Session *session)
{
    session->served_at = server->now;
    session_tick(server, session);
    if (session->state == SESSION_PLAYING) {
        Buffer *packet = &server->packet;
        packet->count = 0;
        motion_report(server, session, packet);
        presence_send(server, session, packet);
        if (packet->count > 0)
            link_send(session->link, CHANNEL_MOTION, buffer_bytes(packet));
        streaming_send_deltas(server, session);
        tools_report_progress(server, session);
        pace_report(server, session);
        chat_offer_commands(session);
    }
    if (session->urgency > URGENCY_NONE ||
        server->now >= session->flushed_at + linger(server) * ROSTER_LINGERS) {
        session_flush(session);
        session->flushed_at = server->now;
    }
    link_flush(session->link);
}

// True if packets are left for the next turn.
static bool receive(Server *server)
{
    LinkEvent event;
    while (link_host_poll(server->host, server->now, &event)) {
        requests_take_event(server, &event);
        if (event.type == LINK_PACKET)
            serve(server, link_owner(event.link));
        if (clock_now() > server->now + RECEIVE_SECONDS)
            return true;
    }
    return false;
}

// True if packets are left for the next turn.
static bool attend_to_players(Server *server, Admin *admin)
{
    presence_update(server);
    bool backlog = receive(server);
    if (admin)
        admin_serve(admin);
    edits_take_results(server);
    requests_take_queued(server);
    join_queue_report(server);
    day_tick(server);
    pace_update(server);
    double overdue = server->now - linger(server);
    ARRAY_EACH (session, &server->sessions)
        if ((*session)->urgency == URGENCY_ANSWER || (*session)->served_at <= overdue)
            serve(server, *session);
    link_host_flush(server->host);
    return backlog;
}

// Returns the time.
static double note_work(Server *server, double since, bool terrain)
{
    double now = clock_now();
    if (server->sessions.count > 0)
        tick_meter_add(&server->ticks, since, now, terrain);
    else
        tick_meter_skip(&server->ticks, now);
    return now;
}

int server_turn(Server *server, Admin *admin)
{
    server->now = clock_now();
    if (server->sessions.count == 0)
        tick_meter_skip(&server->ticks, server->now);
    if (server->sessions.count > FEW_SESSIONS)
        right_of_way_claim();
    wakeup_clear(&server->wakeup);
    bool backlog = attend_to_players(server, admin);
    double attended = note_work(server, server->now, false);

    double budget = server->config.tick_budget_ms / 1000.0;
    world_update(server->world);
    bool streaming = streaming_send(server, tick_meter_spare(&server->ticks, attended, budget));
    // The streams have placed new orders, and those that this finishes must not wait for a sleep.
    if (world_update(server->world))
        wakeup_signal(&server->wakeup);
    link_host_flush(server->host);
    note_work(server, attended, true);
    right_of_way_release();

    if (backlog)
        return 0;
    return streaming ? STREAMING_SLEEP : link_host_idle(server->host) ? EMPTY_SLEEP : PLAYING_SLEEP;
}

static void let_packets_gather(const Server *server)
{
    if (server->sessions.count <= FEW_SESSIONS)
        return;
    double turn = CLAMP((double)server->sessions.count * TURN_SECONDS_PER_SESSION,
                        SHORTEST_TURN_SECONDS, LONGEST_TURN_SECONDS);
    double rest = server->now + turn - clock_now();
    if (rest > 0)
        clock_sleep(rest);
}

bool server_run(Server *server, Admin *admin, Error *error)
{
    struct pollfd watched[2 + ADMIN_WATCHED] = {
        {link_host_fd(server->host), POLLIN, 0},
        {server->wakeup.fd, POLLIN, 0},
    };
    for (int sleep = 0; !server->stopping; sleep = server_turn(server, admin)) {
        if (sleep > 0)
            let_packets_gather(server);
        admin_watch(admin, watched + 2);
        poll(watched, COUNT_OF(watched), sleep);
        admin_notice(admin, watched + 2);
    }
    day_save(server);
    // The next server may start as soon as this one lets go of the world.
    admin_stop_listening(admin);
    edits_await_results(server);
    return server_close(server, error);
}
