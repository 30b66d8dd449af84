// Durations counted in buckets a few percent wide, so that percentiles cost no memory per sample.
#pragma once

#include "common/util.h"

enum {
    HISTOGRAM_STEPS = 16,                     // buckets to each doubling
    HISTOGRAM_BUCKETS = 28 * HISTOGRAM_STEPS, // from a microsecond to over four minutes
};

// All zeros is an empty one. In seconds.
typedef struct {
    uint64_t buckets[HISTOGRAM_BUCKETS];
    uint64_t count;
    double sum, longest;
} Histogram;

void histogram_add(Histogram *histogram, double seconds);
// A duration that at least this share of the samples did not exceed; zero if there are none.
double histogram_quantile(const Histogram *histogram, double share);
