// What frames cost: a record of each, percentiles over many, and the log of `--diag`. Plain data.
#pragma once

#include "client/render/renderer.h"

// Times are in milliseconds. The CPU's are the render thread's own, without the driver's, but for
// occlusion culling, which has a thread to itself.
typedef enum {
    MEASURE_FRAME,
    MEASURE_TERRAIN,
    MEASURE_ENTITY,
    MEASURE_MERGE,
    MEASURE_RECEIVE,
    MEASURE_OCCLUSION,
    MEASURE_TRIANGLES,
    MEASURE_DRAW_CALLS,
    MEASURE_UPLOADED,
    MEASURE_DEFERRED,
    MEASURE_INTAKE, // receiving and merging together, which share a budget
    MEASURE_COUNT,
} Measure;

// As the columns of a benchmark's CSV.
extern const char *const measure_names[MEASURE_COUNT];

// That it is printed with: counts have none.
static inline int measure_decimals(Measure measure)
{
    return measure >= MEASURE_TRIANGLES && measure <= MEASURE_DEFERRED ? 0 : 4;
}

// All zeros is empty. Release it with timings_free.
typedef struct {
    ARRAY(double) values[MEASURE_COUNT];
    double seconds; // of all the frames together
} Timings;

void timings_add(Timings *timings, double frame_seconds, double receive_seconds,
                 const RenderStats *stats);
// Keeps the storage.
void timings_clear(Timings *timings);
void timings_free(Timings *timings);

static inline size_t timings_count(const Timings *timings)
{
    return timings->values[MEASURE_FRAME].count;
}

// The smallest value that at least `percent` of the frames stay within; zero without frames. It
// sorts that measure, whose values are then no longer in the order of the frames.
double timings_percentile(Timings *timings, Measure measure, int percent);

// Once the timings cover five seconds, logs them against the budgets and clears them.
void timings_log_when_due(Timings *timings);
// That line of the log.
void timings_describe(Timings *timings, Buffer *text);
