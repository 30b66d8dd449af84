// Commands about the server as a whole.
#include "server/commands/groups.h"

#include "server/commands/help.h"
#include "server/commands/reload.h"

static void describe_cache(const Server *server, Buffer *text)
{
    size_t chunks = 0, bytes = 0;
    for (int level = 0; level < LEVEL_COUNT; level++) {
        LevelStats stats = world_stats(server->world, level);
        chunks += stats.chunks;
        bytes += stats.bytes;
    }
    buffer_printf(text, "cache: %zu chunks in %.1f of %d MiB, %zu being built\n", chunks,
                  (double)bytes / MIB, server->config.cache_mb, world_backlog(server->world));
}

static bool command_status(CommandCall *call)
{
    Server *server = call->server;
    const Config *config = &server->config;
    const Histogram *ticks = &server->ticks.times;
    Buffer *text = &call->output;
    StoreStats store = store_stats(server->store);
    Error trouble;
    buffer_printf(text, "version: %s\nworld: %s\naddress: %s:%u\nkey: %s\nuptime: %.0f s\n",
                  FARFIELD_VERSION, config->world, config->bind, link_host_port(server->host),
                  subject_of_key(&server->key).text, server->now - server->started_at);
    buffer_printf(text, "players: %zu of %d\n", server->players.count, config->max_players);
    if (server->queue.count > 0)
        buffer_printf(text, "waiting to join: %zu\n", server->queue.count);
    buffer_printf(text, "tick: p50 %.2f ms, p99 %.2f ms, longest %.2f ms\n",
                  histogram_quantile(ticks, 0.5) * 1000, histogram_quantile(ticks, 0.99) * 1000,
                  ticks->longest * 1000);
    describe_cache(server, text);
    if (config->fourth_axis && store_land(server->store)->kind == IMPORT_NONE)
        buffer_printf(text, "slices in use: %zu\n", world_open_slices(server->world));
    buffer_printf(text, "traffic: %.1f MiB sent, %.1f MiB received\n",
                  (double)link_host_sent(server->host) / MIB,
                  (double)link_host_received(server->host) / MIB);
    buffer_printf(text, "save: %zu edited chunks, %zu requests waiting, %s\n",
                  world_edited_chunks(server->world), store.pending,
                  store_healthy(server->store, &trouble) ? "healthy" : trouble.message);
    return true;
}

static bool command_backup(CommandCall *call)
{
    if (call->count > 0 && call->asker.session)
        return error_set(&call->error,
                         "from chat, a backup goes to the backup folder: name no file");
    uint64_t ticket = call_defer(call);
    if (ticket)
        store_backup(call->server->store, ticket, call->count ? call->arguments[0] : NULL);
    return call->deferred;
}

static bool command_reload(CommandCall *call)
{
    return reload_settings(call->server, &call->output, &call->error);
}

static bool command_stop(CommandCall *call)
{
    log_info("stopping, as %s asked", call->author.name);
    call->server->stopping = true;
    call->deferred = !call->asker.session;
    if (call->deferred)
        ARRAY_PUSH(&call->server->stoppers, call->asker.number);
    return true;
}

static const Command commands[] = {
    {"help", "[GROUP|COMMAND]", "|c", ROLE_VISITOR, help_answer,
     "list the commands, or explain some"},
    {"status", "", "", ROLE_OPERATOR, command_status, "show how the server is doing"},
    {"backup", "[FILE]", "|f", ROLE_OPERATOR, command_backup, "copy the world while it runs"},
    {"reload", "", "", ROLE_OPERATOR, command_reload,
     "read the settings, bans and allowlist again"},
    {"stop", "", "", ROLE_OPERATOR, command_stop, "save and shut down"},
    {0},
};

const CommandGroup server_commands = {"server", commands};
