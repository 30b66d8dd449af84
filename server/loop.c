#include "server/loop.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/parse.h"
#include "common/paths.h"
#include "common/pool.h"
#include "proto/keys.h"
#include "server/frontends/chat.h"
#include "server/frontends/requests.h"
#include "server/gen/generator.h"
#include "server/players/auth.h"
#include "server/players/day.h"
#include "server/players/edits.h"
#include "server/players/join_queue.h"
#include "server/players/motion.h"
#include "server/players/presence.h"
#include "server/players/streaming.h"
#include "server/players/tools.h"
#include "server/store/side_files.h"
#include "server/world/digest_file.h"

#include <poll.h>
#include <stdio.h>

// Packets are taken for no longer than this at a time, so that a flood cannot stop the rest.
#define RECEIVE_SECONDS 0.005
// A turn of the loop costs a little for each session, so with many of them packets are left to
// gather between turns.
#define TURN_SECONDS_PER_SESSION 1e-5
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

    FEW_SESSIONS = 64, // with which every packet wakes the loop
};

static void load_chunk(void *context, Chunk4 chunk, Blob *overrides)
{
    Server *server = context;
    ChunkUpdate update = {.chunk = chunk, .overrides = overrides};
    world_edit(server->world, (ChunkUpdates){&update, 1}, 0, (EditListener){0});
}

static void load_player(void *context, const PlayerRecord *player)
{
    Server *server = context;
    roster_put(&server->roster, player);
}

static bool open_world(Server *server, Error *error)
{
    const Config *config = &server->config;
    uint64_t seed = 0;
    if (config->seed[0] && !parse_seed(config->seed, &seed, error))
        return false;
    server->world = world_create((size_t)config->cache_mb * MIB);
    server->store = store_open(&(StoreDesc){.path = config->world,
                                            .has_seed = config->seed[0] != '\0',
                                            .seed = (int64_t)seed,
                                            .history_days = config->history_days,
                                            .on_result = &server->wakeup,
                                            .backup_hours = config->backup_hours,
                                            .backup_keep = config->backup_keep,
                                            .backup_folder = config->backup_folder,
                                            .load_chunk = load_chunk,
                                            .load_player = load_player,
                                            .claims = &server->claims,
                                            .context = server},
                               error);
    char digests[PATH_MAX];
    if (!server->store || !path_beside(config->world, DIGEST_FILE_SUFFIX, digests, error))
        return false;
    const BaseLand *base_land = store_base_land(server->store);
    world_keep_digests(server->world, digests, base_land->fingerprint);
    server->day = (DayClock){store_time_of_day(server->store), server->now};
    server->clock_saved_at = server->now;
    int threads = config->threads == SETTING_AUTO ? pool_default_threads() : config->threads;
    server->obstacles = obstacles_create();
    server->globe = globe_source_create(base_land, (LandMap){0}, server->world, &server->wakeup);
    const ImportDesc *land = store_land(server->store);
    if (land->kind != IMPORT_NONE)
        server->map =
            globe_source_create(base_land, land_map_of(land->area), server->world, &server->wakeup);
    log_info("opened %s: %zu edited chunks, %d workers, %s code", config->world,
             world_edited_chunks(server->world), threads, generator_code_path());
    return world_start(server->world, base_land, threads, &server->wakeup, error);
}

static bool open_host(Server *server, Error *error)
{
    const Config *config = &server->config;
    server->host =
        link_host_listen(&(LinkListenDesc){.address = config->bind,
                                           .port = (uint16_t)config->port,
                                           .max_links = config->max_players + SPARE_LINKS,
                                           .max_per_address = config->max_per_address},
                         error);
    if (server->host)
        link_host_set_timeout(server->host, config->timeout_seconds);
    return server->host != NULL;
}

// The key is kept beside the world rather than in it, because worlds get shared.
static bool load_keys(Server *server, Error *error)
{
    char path[PATH_MAX];
    KeyPair keys;
    size_t players = server->roster.records.count;
    side_files_link(server->config.world, players > 0);
    if (!path_beside(server->config.world, ".key", path, error))
        return false;
    bool missing = !path_exists(path);
    if (!key_pair_load_or_create(path, &keys, error))
        return false;
    if (missing && players > 0)
        log_error("the world has players but had no key, so a new one is in %s. Clients that have "
                  "been here will refuse it, and bans may be missing too. If you have the world's "
                  ".key and .access files, put them there and restart",
                  path);
    server->key = keys.public_key;
    link_host_set_keys(server->host, &keys);
    return true;
}

// A server that cannot listen makes no files, and a second one on a world is told of the world
// rather than of the port.
static bool open_world_and_host(Server *server, Error *error)
{
    bool opened = path_exists(server->config.world)
                      ? open_world(server, error) && open_host(server, error)
                      : open_host(server, error) && open_world(server, error);
    return opened && load_keys(server, error) && auth_open(server, error);
}

Server *server_open(const Config *config, Error *error)
{
    Server *server = NEW(Server);
    server->config = *config;
    server->now = server->started_at = clock_now();
    log_set_level(config->log_level);

    if (wakeup_open(&server->wakeup, error) && open_world_and_host(server, error))
        return server;
    server_close(server, &(Error){0});
    return NULL;
}

static double linger(const Server *server)
{
    return motion_pace(server) * MOVE_STEP_SECONDS * LINGER_FACTOR;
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
        chat_offer_commands(session);
    }
    if (session->urgency > URGENCY_NONE ||
        server->now >= session->flushed_at + linger(server) * ROSTER_LINGERS) {
        session_flush(session);
        session->flushed_at = server->now;
    }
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

int server_tick(Server *server, Admin *admin)
{
    server->now = clock_now();
    if (server->sessions.count == 0)
        tick_meter_skip(&server->ticks, server->now);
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

    if (backlog)
        return 0;
    return streaming ? STREAMING_SLEEP : link_host_idle(server->host) ? EMPTY_SLEEP : PLAYING_SLEEP;
}

bool server_close(Server *server, Error *error)
{
    while (server->sessions.count > 0)
        session_end(server, server->sessions.items[server->sessions.count - 1], CLOSE_SHUTDOWN);
    if (server->host)
        link_host_destroy(server->host, CLOSE_SHUTDOWN);
    globe_source_destroy(server->globe);
    globe_source_destroy(server->map);
    obstacles_destroy(server->obstacles);
    world_destroy(server->world);
    bool stored = !server->store || store_close(server->store, error);
    ARRAY_EACH (terminal, &server->stoppers)
        asker_answer(server, (Asker){NULL, *terminal}, stored,
                     stored ? "saved and stopped" : error->message);
    ARRAY_FREE(&server->stoppers);
    auth_close(server);
    roster_free(&server->roster);
    ARRAY_FREE(&server->claims);
    clipboard_release(&server->console_workbench.clipboard);
    map_free(&server->players);
    ARRAY_FREE(&server->sessions);
    ARRAY_FREE(&server->queue);
    whereabouts_free(&server->whereabouts);
    ARRAY_FREE(&server->packet);
    wakeup_close(&server->wakeup);
    free(server);
    return stored;
}

static void let_packets_gather(const Server *server)
{
    size_t crowd = MAX(server->sessions.count, FEW_SESSIONS) - FEW_SESSIONS;
    double turn = MIN((double)crowd * TURN_SECONDS_PER_SESSION, LONGEST_TURN_SECONDS);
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
    for (int sleep = 0; !server->stopping; sleep = server_tick(server, admin)) {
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
