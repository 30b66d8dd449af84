// Seeded pseudo-random numbers (SplitMix64), for bots, textures and tests. Never for secrets.
#pragma once

#include <stdint.h>

// Any value is a good seed: `Random random = {7};`
typedef struct {
    uint64_t state;
} Random;

// A bijection in which every input bit reaches every output bit.
static inline uint64_t random_mix(uint64_t value)
{
    value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9U;
    value = (value ^ value >> 27) * 0x94D049BB133111EBU;
    return value ^ value >> 31;
}

static inline uint64_t random_next(Random *random)
{
    return random_mix(random->state += 0x9E3779B97F4A7C15U);
}

// Both ends included.
static inline int32_t random_between(Random *random, int32_t low, int32_t high)
{
    uint64_t span = (uint64_t)((int64_t)high - low) + 1;
    return (int32_t)(low + (int64_t)(random_next(random) % span));
}

// In [0, 1).
static inline double random_unit(Random *random)
{
    return (double)(random_next(random) >> 11) * 0x1p-53;
}
