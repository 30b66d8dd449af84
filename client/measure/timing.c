#include "client/measure/timing.h"

#include "common/log.h"

#define LOG_SECONDS 5.0
#define TERRAIN_BUDGET_MS 1.0
#define ENTITY_BUDGET_MS 2.0

const char *const measure_names[MEASURE_COUNT] = {
    "frame_ms",       "terrain_cpu_ms",  "entity_cpu_ms", "merge_cpu_ms",
    "receive_cpu_ms", "sift_cpu_ms",     "triangles",     "draw_calls",
    "bytes_uploaded", "chunks_deferred", "intake_cpu_ms",
};

void timings_add(Timings *timings, double frame_seconds, double receive_seconds,
                 const RenderStats *stats)
{
    double frame[MEASURE_COUNT] = {
        [MEASURE_FRAME] = frame_seconds * 1000,
        [MEASURE_TERRAIN] = stats->terrain_seconds * 1000,
        [MEASURE_ENTITY] = stats->entity_seconds * 1000,
        [MEASURE_MERGE] = stats->merge_seconds * 1000,
        [MEASURE_RECEIVE] = receive_seconds * 1000,
        [MEASURE_OCCLUSION] = stats->occlusion_seconds * 1000,
        [MEASURE_TRIANGLES] = (double)stats->triangles,
        [MEASURE_DRAW_CALLS] = (double)stats->draw_calls,
        [MEASURE_UPLOADED] = (double)stats->bytes_uploaded,
        [MEASURE_INTAKE] = (receive_seconds + stats->merge_seconds) * 1000,
    };
    for (int level = 0; level < LEVEL_COUNT; level++)
        frame[MEASURE_DEFERRED] += (double)stats->levels[level].deferred;
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        ARRAY_PUSH(&timings->values[measure], frame[measure]);
    timings->seconds += frame_seconds;
}

void timings_clear(Timings *timings)
{
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        timings->values[measure].count = 0;
    timings->seconds = 0;
}

void timings_free(Timings *timings)
{
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        ARRAY_FREE(&timings->values[measure]);
}

static int compare_values(const void *a, const void *b)
{
    double first = *(const double *)a;
    double second = *(const double *)b;
    return (first > second) - (first < second);
}

double timings_percentile(Timings *timings, Measure measure, int percent)
{
    size_t count = timings_count(timings);
    if (count == 0)
        return 0;
    double *values = timings->values[measure].items;
    qsort(values, count, sizeof *values, compare_values);
    size_t rank = (count * (size_t)percent + 99) / 100;
    return values[MAX(rank, 1) - 1];
}

static void describe_budget(Timings *timings, const char *name, Measure measure, double budget,
                            Buffer *text)
{
    double p95 = timings_percentile(timings, measure, 95);
    buffer_printf(text, "%s median %.3f ms, p95 %.3f ms%s; ", name,
                  timings_percentile(timings, measure, 50), p95,
                  p95 > budget ? " BUDGET_OVER" : "");
}

void timings_describe(Timings *timings, Buffer *text)
{
    describe_budget(timings, "terrain", MEASURE_TERRAIN, TERRAIN_BUDGET_MS, text);
    describe_budget(timings, "entities", MEASURE_ENTITY, ENTITY_BUDGET_MS, text);
    buffer_printf(text, "merging p95 %.3f ms; %zu frames, median %.1f ms",
                  timings_percentile(timings, MEASURE_MERGE, 95), timings_count(timings),
                  timings_percentile(timings, MEASURE_FRAME, 50));
}

void timings_log_when_due(Timings *timings)
{
    if (timings->seconds < LOG_SECONDS)
        return;
    Buffer text = {0};
    timings_describe(timings, &text);
    log_info("diag: %s", (char *)text.items);
    ARRAY_FREE(&text);
    timings_clear(timings);
}
