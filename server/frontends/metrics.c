#include "server/frontends/metrics.h"

#include "server/state/session.h"

#include <string.h>

// As Prometheus has it, a counter's name ends in _total.
static void describe(Buffer *text, const char *name, const char *help)
{
    const char *type = strstr(name, "_total") ? "counter" : "gauge";
    buffer_printf(text, "# HELP farfield_%s %s.\n# TYPE farfield_%s %s\n", name, help, name, type);
}

static void write_value(Buffer *text, const char *name, double value, const char *help)
{
    describe(text, name, help);
    buffer_printf(text, "farfield_%s %.15g\n", name, value);
}

static void write_summary(Buffer *text, const char *name, double sum, uint64_t count,
                          const char *help)
{
    buffer_printf(text, "# HELP farfield_%s %s.\n# TYPE farfield_%s summary\n", name, help, name);
    buffer_printf(text, "farfield_%s_sum %.15g\nfarfield_%s_count %.0f\n", name, sum, name,
                  (double)count);
}

static void write_players(const Server *server, Buffer *text)
{
    size_t queued = 0, missing = 0, lenses = 0;
    DetailChunks added = {0};
    MAP_EACH (slot, &server->players) {
        const Session *session = slot->value;
        queued += link_queued(session->link);
        missing += stream_counts(session->stream).missing;
        const Detail *detail = stream_detail(session->stream);
        lenses += detail_has_lens(detail);
        added.builds += detail_chunks(detail).builds;
        added.lens += detail_chunks(detail).lens;
    }
    write_value(text, "players", (double)server->players.count, "Players in the game");
    write_value(text, "queued_players", (double)server->queue.count, "Players waiting to join");
    write_value(text, "joins_total", server->last_id, "Players let in");
    write_value(text, "refusals_total", (double)server->refusals, "Players refused at the hello");
    write_value(text, "received_bytes_total", (double)link_host_received(server->host),
                "UDP payload received");
    write_value(text, "sent_bytes_total", (double)link_host_sent(server->host), "UDP payload sent");
    write_value(text, "send_queue_bytes", (double)queued, "Sent and not yet acknowledged");
    write_value(text, "stream_queue_chunks", (double)missing, "Chunks that players still lack");
    write_value(text, "lenses", (double)lenses, "Players whose picture asks for finer land");
    write_value(text, "view_lens_chunks", (double)added.lens, "Chunks that lenses add to views");
    write_value(text, "view_build_chunks", (double)added.builds, "Chunks that builds add to views");
}

static void write_ticks(const Histogram *ticks, Buffer *text)
{
    static const double quantiles[] = {0.5, 0.95, 0.99, 1};
    write_summary(text, "tick_seconds", ticks->sum, ticks->count,
                  "Working time in each 50 ms with players, since the start");
    for (size_t i = 0; i < COUNT_OF(quantiles); i++)
        buffer_printf(text, "farfield_tick_seconds{quantile=\"%g\"} %.6f\n", quantiles[i],
                      histogram_quantile(ticks, quantiles[i]));
}

static void write_levels(const World *world, Buffer *text)
{
    static const char *const series[][2] = {
        {"cache_hits_total", "Chunks found in the cache"},
        {"cache_misses_total", "Chunks not found in the cache"},
        {"builds_total", "Chunks built"},
        {"cancelled_builds_total", "Chunks no longer wanted when their turn came"},
        {"cache_chunks", "Chunks in the cache"},
        {"cache_bytes", "Memory of the cache"},
    };
    for (size_t i = 0; i < COUNT_OF(series); i++) {
        describe(text, series[i][0], series[i][1]);
        for (int level = 0; level < LEVEL_COUNT; level++) {
            LevelStats stats = world_stats(world, level);
            const uint64_t values[COUNT_OF(series)] = {stats.hits,      stats.misses, stats.builds,
                                                       stats.cancelled, stats.chunks, stats.bytes};
            buffer_printf(text, "farfield_%s{level=\"%d\"} %.0f\n", series[i][0], level,
                          (double)values[i]);
        }
    }
}

static void write_store(const Server *server, Buffer *text)
{
    StoreStats stats = store_stats(server->store);
    write_value(text, "edited_chunks", (double)world_edited_chunks(server->world),
                "Chunks that differ from the generated land");
    write_value(text, "store_healthy", !server->store_failing, "0 while edits cannot be saved");
    write_value(text, "store_queue_requests", (double)stats.pending, "Requests not yet committed");
    write_summary(text, "commit_seconds", stats.commit_seconds, stats.commits, "Time of a commit");
    write_value(text, "slowest_commit_seconds", stats.slowest_commit_seconds, "The longest commit");
    write_value(text, "failed_commits_total", (double)stats.failed_commits, "Commits that failed");
    write_value(text, "backups_total", (double)stats.backups, "Backups made");
    write_value(text, "failed_backups_total", (double)stats.failed_backups, "Backups that failed");
}

void metrics_write(const Server *server, Buffer *text)
{
    write_value(text, "uptime_seconds", server->now - server->started_at, "Time since the start");
    write_players(server, text);
    write_ticks(&server->ticks.times, text);
    write_value(text, "tick_load", server->ticks.load,
                "The recent share of the time that the tick thread gave to all but terrain");
    write_value(text, "open_slices", (double)world_open_slices(server->world),
                "Slices of the fourth axis that are in use, w = 0 included.");
    write_value(text, "build_queue_chunks", (double)world_backlog(server->world),
                "Chunks waiting for a worker");
    write_levels(server->world, text);
    write_store(server, text);
}
