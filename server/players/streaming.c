#include "server/players/streaming.h"

#include "common/clock.h"

// Of one turn of the loop, after which the remaining streams wait for the next and go first in it.
#define TERRAIN_SECONDS 0.005
#define COUNT_SECONDS 0.25
#define BURST_SECONDS 0.1
#define WATCHING_SECONDS 5.0 // a client that shows the globe asks more often than this

enum {
    PACKET_BYTES = 16 * KIB,
    PACKETS_PER_TURN = 4,
    MANY_STREAMS = 128,
    MAX_DELTA_QUEUE = 512 * KIB, // unacknowledged bytes: beyond them, edits wait in the journal
};

void streaming_wish(const Server *server, Session *session, const View *wish)
{
    const Body *body = &session->body;
    session->wish = *wish;
    session->view = view_grant(wish, server->config.max_ring, server->config.max_reach);
    stream_jump(session->stream, &session->view, body_eye(body),
                point_from_angles(body->yaw, body->pitch));
    detail_limit(stream_detail(session->stream),
                 (DetailChunks){.builds = (size_t)server->config.max_build_chunks,
                                .lens = (size_t)server->config.max_lens_chunks});
}

static GlobeSource *surface_for(const Server *server, const Session *session)
{
    return server->map && session->version >= PROTOCOL_WITH_IMPORTS ? server->map : server->globe;
}

void streaming_ask_globe(Server *server, Session *session, GlobeAskMessage ask)
{
    globe_source_ask(surface_for(server, session), &session->globe, ask);
    if (server->now > session->watches_globe_until)
        session->presence_epoch--; // they hear of the far players at once
    session->watches_globe_until = server->now + WATCHING_SECONDS;
    stream_watch_globe(session->stream, session->watches_globe_until);
}

static Rate byte_rate(int kbps)
{
    double per_second = kbps * 1000.0 / 8;
    return (Rate){per_second, per_second * BURST_SECONDS};
}

static size_t within_cap(size_t bytes, const Bucket *bucket, int kbps, double now)
{
    double level = kbps ? bucket_level(bucket, byte_rate(kbps), now) : (double)bytes;
    return (size_t)CLAMP(level, 0, (double)bytes);
}

static void charge(Bucket *bucket, int kbps, size_t bytes, double now)
{
    if (kbps)
        bucket_spend(bucket, byte_rate(kbps), (double)bytes, now);
}

static size_t room_for(const Server *server, const Session *session)
{
    const Config *config = &server->config;
    size_t room = MIN(link_bulk_room(session->link), PACKET_BYTES);
    room = within_cap(room, &session->terrain_allowance, config->client_kbps, server->now);
    return within_cap(room, &server->terrain_allowance, config->total_kbps, server->now);
}

// True if it sent a full packet, and so may have more.
static bool send_packet(Server *server, Session *session, size_t room)
{
    const Config *config = &server->config;
    Buffer *packet = &server->packet;
    packet->count = 0;
    StreamBudget budget = {room, server->streams, server->lenses, players_news_rate(server)};
    stream_pump(session->stream, server->now, budget, packet);
    if (room > 0 && packet->count == 0 && stream_counts(session->stream).missing == 0)
        globe_source_write(surface_for(server, session), &session->globe, server->now, packet);
    if (packet->count == 0)
        return false;
    link_send(session->link, CHANNEL_TERRAIN, buffer_bytes(packet));
    if (room > 0)
        link_flush(session->link);
    charge(&session->terrain_allowance, config->client_kbps, packet->count, server->now);
    charge(&server->terrain_allowance, config->total_kbps, packet->count, server->now);
    return packet->count >= room;
}

void streaming_send_deltas(Server *server, Session *session)
{
    if (link_queued(session->link) < MAX_DELTA_QUEUE)
        send_packet(server, session, 0);
}

static bool is_streaming(const Session *session)
{
    return session->state == SESSION_PLAYING &&
           (!stream_idle(session->stream) || session->globe.active);
}

static void count_streams(Server *server)
{
    // In a crowd it costs too much to do often, and the counts change little.
    if (server->streams > MANY_STREAMS && server->now < server->streams_counted_at + COUNT_SECONDS)
        return;
    server->streams_counted_at = server->now;
    server->streams = server->lenses = 0;
    ARRAY_EACH (session, &server->sessions) {
        if (is_streaming(*session)) {
            server->streams++;
            server->lenses += detail_has_lens(stream_detail((*session)->stream));
        }
    }
}

// False if some are left.
static bool free_stopped_streams(Server *server, double deadline)
{
    while (server->stopped_streams.count > 0 && clock_now() < deadline)
        stream_destroy(server->stopped_streams.items[--server->stopped_streams.count]);
    return server->stopped_streams.count == 0;
}

bool streaming_send(Server *server, double seconds)
{
    if (seconds <= 0)
        return true;
    double deadline = clock_now() + MIN(seconds, TERRAIN_SECONDS);
    if (!free_stopped_streams(server, deadline))
        return true;
    count_streams(server);
    if (server->streams == 0)
        return false;

    for (size_t served = 0; served < server->sessions.count; served++) {
        size_t turn = server->terrain_turn % server->sessions.count;
        Session *session = server->sessions.items[turn];
        if (is_streaming(session) &&
            !(server->streams > MANY_STREAMS && stream_waits(session->stream, server->now))) {
            // Whoever finds the shared allowance spent keeps the first place for the next tick.
            if (!within_cap(1, &server->terrain_allowance, server->config.total_kbps, server->now))
                break;
            if (clock_now() > deadline) {
                wakeup_signal(&server->wakeup);
                break;
            }
            for (int i = 0; i < PACKETS_PER_TURN; i++) {
                size_t room = room_for(server, session);
                if (room == 0 || !send_packet(server, session, room) || clock_now() > deadline)
                    break;
            }
        }
        server->terrain_turn = turn + 1;
    }
    return true;
}
