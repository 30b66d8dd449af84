// How long an edit takes to be confirmed over a bad link: idle, and while the horizon streams.
#include "common/cli.h"
#include "common/clock.h"
#include "tests/support/bot.h"
#include "tests/support/relay.h"

#include <unistd.h>

enum {
    EDITS_PER_TELEPORT = 25, // too few for a view to complete in between
    TELEPORT_METRES = 40000,
};

typedef struct {
    int edits;
    double round_trip_ms;
    int seed;
} Options;

static const Setting rows[] = {
    {SETTING(Options, edits), .initial = "300", .min = 20, .max = 1000, .flag = "edits",
     .help = "how many to time in each phase"},
    {SETTING(Options, round_trip_ms), .initial = "150", .max = 2000, .flag = "round-trip",
     .value_name = "MS", .help = "the link's delay, there and back"},
    {SETTING(Options, seed), .initial = "1", .max = 1e6, .flag = "seed",
     .help = "of the link's losses"},
};

static const SettingTable table = SETTING_TABLE(Options, rows);

typedef struct {
    double p50_ms, p95_ms;
    double received_kbps;
} Phase;

static int compare_times(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static Phase measure(const char *address, int edits, bool streaming)
{
    Process *bot = streaming ? bot_start(address, "streaming", ARGS("--quality=ultra"))
                             : bot_start(address, "idle", ARGS("--reach=64"));
    if (!streaming)
        bot_do(bot, "wait");
    double bytes = json_number(bot_do(bot, "stats"), "bytes"), start = clock_now();
    double *times = NEW_ARRAY(double, edits);
    for (int i = 0; i < edits; i++) {
        if (streaming && i % EDITS_PER_TELEPORT == 0)
            bot_do(bot, "tp %d 200 0", (i / EDITS_PER_TELEPORT - 20) * TELEPORT_METRES);
        double asked = clock_now();
        bot_do(bot, "set %d 2020 %d brick", i, streaming);
        times[i] = (clock_now() - asked) * 1000;
    }
    bytes = json_number(bot_do(bot, "stats"), "bytes") - bytes;
    qsort(times, edits, sizeof *times, compare_times);
    Phase phase = {times[edits / 2], times[edits * 95 / 100],
                   bytes * 8 / 1000 / (clock_now() - start)};
    free(times);
    process_finish(bot, 0);
    return phase;
}

static void run(const Options *options)
{
    TestServer server = test_server_start(NULL);
    RelayDesc desc = relay_bad_link(server.port, options->seed);
    desc.delay = options->round_trip_ms / 2 / 1000;
    Relay *relay = relay_create(&desc);
    char address[32];
    snprintf(address, sizeof address, "127.0.0.1:%u", relay_port(relay));
    Phase idle = measure(address, options->edits, false);
    Phase busy = measure(address, options->edits, true);
    printf("{\"round_trip_ms\":%g,\"edits\":%d,\"idle_ms_p50\":%.0f,\"idle_ms_p95\":%.0f,"
           "\"streaming_ms_p50\":%.0f,\"streaming_ms_p95\":%.0f,\"p95_ratio\":%.2f,"
           "\"streaming_kbps\":%.0f}\n",
           options->round_trip_ms, options->edits, idle.p50_ms, idle.p95_ms, busy.p50_ms,
           busy.p95_ms, busy.p95_ms / idle.p95_ms, busy.received_kbps);
    relay_destroy(relay);
    test_server_stop(&server);
}

int main(int argc, char **argv)
{
    Options options;
    CliSpec spec = {.program = "bench_link",
                    .about = "Times edits through a relay with 5% loss and 1 Mbit/s each way.",
                    .settings = &table,
                    .values = &options};
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    char folder[] = "/tmp/farfield-bench-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder) != 0)
        process_fail("cannot make a folder for the world");
    run(&options);
    return process_finish(process_start(ARGS("rm", "-r", folder), NULL), 0);
}
