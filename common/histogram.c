#include "common/histogram.h"

#include <math.h>

#define SHORTEST_SECONDS 1e-6

void histogram_add(Histogram *histogram, double seconds)
{
    double step = ceil(log2(MAX(seconds / SHORTEST_SECONDS, 1)) * HISTOGRAM_STEPS);
    histogram->buckets[(int)MIN(step, HISTOGRAM_BUCKETS - 1)]++;
    histogram->count++;
    histogram->sum += seconds;
    histogram->longest = MAX(histogram->longest, seconds);
}

double histogram_quantile(const Histogram *histogram, double share)
{
    uint64_t seen = 0;
    for (int step = 0; step < HISTOGRAM_BUCKETS - 1; step++) {
        seen += histogram->buckets[step];
        if ((double)seen >= share * (double)histogram->count)
            return MIN(SHORTEST_SECONDS * exp2((double)step / HISTOGRAM_STEPS), histogram->longest);
    }
    return histogram->longest;
}
