// Commands about the server as a whole.
#include "server/commands/call.h"

#include "server/frontends/admin.h"

enum {
    DAY_MINUTES = 24 * 60,
};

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

bool command_status(CommandCall *call)
{
    Server *server = call->server;
    const Config *config = &server->config;
    const Histogram *ticks = &server->tick_times;
    Buffer *text = &call->output;
    StoreStats store = store_stats(server->store);
    Error trouble;
    buffer_printf(text, "version: %s\nworld: %s\naddress: %s:%u\nkey: %s\nuptime: %.0f s\n",
                  FARFIELD_VERSION, config->world, config->bind, link_host_port(server->host),
                  subject_of_key(&server->key).text, server->now - server->started_at);
    buffer_printf(text, "players: %zu of %d\n", server->players.count, config->max_players);
    buffer_printf(text, "tick: p50 %.2f ms, p99 %.2f ms, longest %.2f ms\n",
                  histogram_quantile(ticks, 0.5) * 1000, histogram_quantile(ticks, 0.99) * 1000,
                  ticks->longest * 1000);
    describe_cache(server, text);
    buffer_printf(text, "traffic: %.1f MiB sent, %.1f MiB received\n",
                  (double)link_host_sent(server->host) / MIB,
                  (double)link_host_received(server->host) / MIB);
    buffer_printf(text, "save: %zu edited chunks, %zu requests waiting, %s\n",
                  world_edited_chunks(server->world), store.pending,
                  store_healthy(server->store, &trouble) ? "healthy" : trouble.message);
    return true;
}

bool command_say(CommandCall *call)
{
    static const char label[] = "[server] ";
    char text[CHAT_SIZE];
    if (!words_join(call->words, 1, text, sizeof text - (sizeof label - 1)))
        return error_set(&call->error, "the text is longer than %zu bytes",
                         sizeof text - sizeof label);
    players_notice(call->server, "%s%s", label, text);
    return true;
}

bool command_time(CommandCall *call)
{
    int minutes = (int)(server_time_of_day(call->server) * DAY_MINUTES + 1e-6) % DAY_MINUTES;
    if (call->count == 1) {
        if (!parse_time_of_day(call->arguments[0], &minutes, &call->error))
            return false;
        server_set_time_of_day(call->server, (double)minutes / DAY_MINUTES);
    }
    buffer_printf(&call->output, "it is %02d:%02d", minutes / 60, minutes % 60);
    return true;
}

bool command_reload(CommandCall *call)
{
    return admin_reload(call->server->admin, &call->output, &call->error);
}

bool command_stop(CommandCall *call)
{
    log_info("stopping, as %s asked", call->author.name);
    call->server->stopping = true;
    call->deferred = !call->asker.session;
    if (call->deferred)
        admin_await_stop(call->server->admin, call->asker.number);
    return true;
}
