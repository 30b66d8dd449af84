// A rate limit for each address. Addresses that have paid off what they did are forgotten.
#pragma once

#include "common/bucket.h"
#include "common/map.h"

// All zeros is an empty one.
typedef struct {
    Map buckets;
    size_t prune_at; // a count of buckets
} Tally;

void tally_free(Tally *tally);
bool tally_allows(const Tally *tally, uint32_t address, Rate rate, double now);
void tally_count(Tally *tally, uint32_t address, Rate rate, double now);
