#include "server/lifetime.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/parse.h"
#include "common/paths.h"
#include "common/pool.h"
#include "proto/keys.h"
#include "server/gen/generator.h"
#include "server/players/auth.h"
#include "server/state/session.h"
#include "server/store/side_files.h"
#include "server/world/digest_file.h"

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

bool server_close(Server *server, Error *error)
{
    while (server->sessions.count > 0)
        session_end(server, server->sessions.items[server->sessions.count - 1], CLOSE_SHUTDOWN);
    ARRAY_EACH (stream, &server->stopped_streams)
        stream_destroy(*stream);
    ARRAY_FREE(&server->stopped_streams);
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
    ARRAY_FREE(&server->names);
    ARRAY_FREE(&server->sessions);
    ARRAY_FREE(&server->queue);
    whereabouts_free(&server->whereabouts);
    ARRAY_FREE(&server->packet);
    wakeup_close(&server->wakeup);
    free(server);
    return stored;
}
