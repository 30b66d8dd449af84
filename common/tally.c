#include "common/tally.h"

#include "common/memory.h"

void tally_free(Tally *tally)
{
    MAP_EACH (slot, &tally->buckets)
        free(slot->value);
    map_free(&tally->buckets);
}

bool tally_allows(const Tally *tally, uint32_t address, Rate rate, double now)
{
    const Bucket *bucket = map_get(&tally->buckets, address);
    return !bucket || bucket_level(bucket, rate, now) >= 1;
}

static void prune(Tally *tally, Rate rate, double now)
{
    Map kept = {0};
    MAP_EACH (slot, &tally->buckets) {
        if (bucket_level(slot->value, rate, now) < rate.burst)
            map_put(&kept, slot->key, slot->value);
        else
            free(slot->value);
    }
    map_free(&tally->buckets);
    *tally = (Tally){kept, 2 * kept.count + 1};
}

void tally_count(Tally *tally, uint32_t address, Rate rate, double now)
{
    if (tally->buckets.count >= tally->prune_at)
        prune(tally, rate, now);
    Bucket *bucket = map_get(&tally->buckets, address);
    if (!bucket) {
        bucket = NEW(Bucket);
        map_put(&tally->buckets, address, bucket);
    }
    bucket_spend(bucket, rate, 1, now);
}
