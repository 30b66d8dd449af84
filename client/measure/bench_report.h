// What a benchmark found, and the forms in which it is told.
#pragma once

#include "client/measure/spectator.h"
#include "client/measure/timing.h"

// Its maker frees the arrays.
typedef struct {
    Timings frames;
    ARRAY(int) globe_levels; // of each frame
    double fill_seconds;
    double land_delay;   // the longest that land was put off, in seconds
    RenderStats counted; // of the last frame
} BenchResults;

// A row for each frame, to the launch's file.
bool bench_write_csv(const BenchResults *results, const Launch *launch, Error *error);
// Prints a verdict on standard error, and one line of JSON on standard output. It sorts the frames.
void bench_report(BenchResults *results, const Launch *launch, const Spectator *spectator);
