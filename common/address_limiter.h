// A rate limit for each address. Addresses that have paid off what they did are forgotten.
#pragma once

#include "common/bucket.h"
#include "common/map.h"

// All zeros is an empty one.
typedef struct {
    Map buckets;
    size_t prune_at; // a count of buckets
} AddressLimiter;

void address_limiter_free(AddressLimiter *limiter);
bool address_limiter_allows(const AddressLimiter *limiter, uint32_t address, Rate rate, double now);
void address_limiter_count(AddressLimiter *limiter, uint32_t address, Rate rate, double now);
