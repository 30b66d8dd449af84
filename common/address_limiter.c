#include "common/address_limiter.h"

#include "common/memory.h"

void address_limiter_free(AddressLimiter *limiter)
{
    MAP_EACH (slot, &limiter->buckets)
        free(slot->value);
    map_free(&limiter->buckets);
}

bool address_limiter_allows(const AddressLimiter *limiter, uint32_t address, Rate rate, double now)
{
    const Bucket *bucket = map_get(&limiter->buckets, address);
    return !bucket || bucket_level(bucket, rate, now) >= 1;
}

static void prune(AddressLimiter *limiter, Rate rate, double now)
{
    Map kept = {0};
    MAP_EACH (slot, &limiter->buckets) {
        if (bucket_level(slot->value, rate, now) < rate.burst)
            map_put(&kept, slot->key, slot->value);
        else
            free(slot->value);
    }
    map_free(&limiter->buckets);
    *limiter = (AddressLimiter){kept, 2 * kept.count + 1};
}

void address_limiter_count(AddressLimiter *limiter, uint32_t address, Rate rate, double now)
{
    if (limiter->buckets.count >= limiter->prune_at)
        prune(limiter, rate, now);
    Bucket *bucket = map_get(&limiter->buckets, address);
    if (!bucket) {
        bucket = NEW(Bucket);
        map_put(&limiter->buckets, address, bucket);
    }
    bucket_spend(bucket, rate, 1, now);
}
