// A token bucket: a rate limit that allows bursts.
#pragma once

#include "common/util.h"

typedef struct {
    double per_second;
    double burst;
} Rate;

// All zeros is a full bucket.
typedef struct {
    double spent; // as of `time`
    double time;
} Bucket;

// Negative while the bucket is overdrawn.
static inline double bucket_level(const Bucket *bucket, Rate rate, double now)
{
    double refilled = MAX(now - bucket->time, 0) * rate.per_second;
    return rate.burst - MAX(bucket->spent - refilled, 0);
}

// Takes the amount even if that overdraws the bucket.
static inline void bucket_spend(Bucket *bucket, Rate rate, double amount, double now)
{
    *bucket = (Bucket){rate.burst - bucket_level(bucket, rate, now) + amount, now};
}

// Takes the amount if it is there.
static inline bool bucket_take(Bucket *bucket, Rate rate, double amount, double now)
{
    if (bucket_level(bucket, rate, now) < amount)
        return false;
    bucket_spend(bucket, rate, amount, now);
    return true;
}
