#include "client/measure/bench_report.h"

#include "common/log.h"

#include <sys/stat.h>

#define TRAVEL_ALLOWANCE 1.5 // times the refresh time, for a camera that moves

enum {
    ASSUMED_REFRESH_RATE = 60, // Hz
};

bool bench_write_csv(const BenchResults *results, const Launch *launch, Error *error)
{
    const Timings *frames = &results->frames;
    Buffer text = {0};
    buffer_printf(&text, "frame,seconds");
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        buffer_printf(&text, ",%s", measure_names[measure]);
    if (launch->globe)
        buffer_printf(&text, ",level");
    double seconds = 0;
    for (size_t frame = 0; frame < timings_count(frames); frame++) {
        buffer_printf(&text, "\n%zu,%.4f", frame, seconds);
        for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
            buffer_printf(&text, ",%.*f", measure_decimals(measure),
                          frames->values[measure].items[frame]);
        if (launch->globe)
            buffer_printf(&text, ",%d", results->globe_levels.items[frame]);
        seconds += frames->values[MEASURE_FRAME].items[frame] / 1000;
    }
    buffer_printf(&text, "\n");
    bool written = file_write(launch->csv, buffer_bytes(&text), DEFFILEMODE, error);
    ARRAY_FREE(&text);
    return written;
}

static void print_percentiles(Timings *frames)
{
    static const struct {
        const char *name;
        Measure measure;
        int percent;
    } fields[] = {
        {"frame_ms_p50", MEASURE_FRAME, 50},         {"frame_ms_p95", MEASURE_FRAME, 95},
        {"frame_ms_p99", MEASURE_FRAME, 99},         {"terrain_cpu_ms", MEASURE_TERRAIN, 50},
        {"terrain_cpu_ms_p99", MEASURE_TERRAIN, 99}, {"entity_cpu_ms", MEASURE_ENTITY, 50},
        {"entity_cpu_ms_p99", MEASURE_ENTITY, 99},   {"merge_cpu_ms", MEASURE_MERGE, 50},
        {"merge_cpu_ms_p99", MEASURE_MERGE, 99},     {"receive_cpu_ms", MEASURE_RECEIVE, 50},
        {"receive_cpu_ms_p99", MEASURE_RECEIVE, 99}, {"sift_cpu_ms", MEASURE_OCCLUSION, 50},
        {"triangles", MEASURE_TRIANGLES, 50},        {"draw_calls", MEASURE_DRAW_CALLS, 50},
        {"bytes_uploaded", MEASURE_UPLOADED, 50},    {"bytes_uploaded_p99", MEASURE_UPLOADED, 99},
        {"chunks_deferred", MEASURE_DEFERRED, 50},   {"chunks_deferred_p99", MEASURE_DEFERRED, 99},
        {"intake_cpu_ms", MEASURE_INTAKE, 50},       {"intake_cpu_ms_p99", MEASURE_INTAKE, 99},
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        printf("\"%s\":%.*f,", fields[i].name, measure_decimals(fields[i].measure),
               timings_percentile(frames, fields[i].measure, fields[i].percent));
}

static void print_rays(const RenderStats *stats, int levels)
{
    printf("\"trace\":[");
    for (int level = 0; level < levels; level++) {
        const RayCounts *rays = &stats->levels[level].rays;
        printf("%s{\"level\":%d,\"steps\":%zu,\"hits\":%zu,\"budget_misses\":%zu}",
               level ? "," : "", level, rays->steps, rays->hits, rays->budget_misses);
    }
    printf("],\"pool_bytes\":%zu,\"pool_bricks\":%zu,\"chunks_left_out\":%zu,", stats->pool.bytes,
           stats->pool.bricks, stats->pool.chunks_left_out);
}

void bench_report(BenchResults *results, const Launch *launch, const Spectator *spectator)
{
    const GameSession *session = spectator->session;
    const Window *window = spectator->window;
    const RenderOptions *options = renderer_options(session->renderer);
    int known_rate = window_refresh_rate(window);
    int rate = known_rate ? known_rate : ASSUMED_REFRESH_RATE;
    bool travels = launch->globe || camera_path_travels(&launch->bench_path);
    double budget = 1000.0 / rate * (travels ? TRAVEL_ALLOWANCE : 1);
    double p95 = timings_percentile(&results->frames, MEASURE_FRAME, 95);
    const char *verdict = p95 <= budget ? "pass" : "fail";
    log_info(
        "verdict: %s: 95%% of frames took %.2f ms or less, against %.2f ms for %s %d Hz display%s",
        verdict, p95, budget, known_rate ? "this" : "an assumed", rate,
        window->software ? "; they were drawn without a GPU" : "");

    printf("{\"quality\":\"%s\",\"reach\":%d,\"width\":%d,\"height\":%d,\"software\":%s,",
           quality_names[session->graphics.quality], view_reach(client_view(session->client)),
           options->width, options->height, window->software ? "true" : "false");
    printf("\"fill_ms\":%.1f,\"frames\":%zu,\"fps\":%.2f,", results->fill_seconds * 1000,
           timings_count(&results->frames),
           (double)timings_count(&results->frames) / results->frames.seconds);
    print_percentiles(&results->frames);
    printf("\"land_delay_ms\":%.1f,", results->land_delay * 1000);
    if (options->renderer == RENDERER_TRACE && !launch->globe)
        print_rays(&results->counted, client_view(session->client)->levels);
    printf("\"overdraw\":%.3f,\"refresh_hz\":%d,\"budget_ms\":%.3f,\"verdict\":\"%s\"}\n",
           results->counted.overdraw, rate, budget, verdict);
}
