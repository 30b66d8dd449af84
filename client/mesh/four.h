// Four floats that are worked on at once, with the compiler's vector operators and these few more.
#pragma once

#include "common/util.h"

#include <math.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

typedef float Four __attribute__((vector_size(16)));
typedef int32_t FourInts __attribute__((vector_size(16))); // a comparison gives all ones or zero

#define SHUFFLE(four, a, b, c, d) __builtin_shufflevector(four, four, a, b, c, d)

static inline Four four_of(float value)
{
    return (Four){value, value, value, value};
}

static inline Four four_from(FourInts integers)
{
    return __builtin_convertvector(integers, Four);
}

static inline Four four_choose(FourInts condition, Four yes, Four no)
{
    return (Four)((condition & (FourInts)yes) | (~condition & (FourInts)no));
}

static inline Four four_abs(Four four)
{
    return (Four)((FourInts)four & INT32_MAX);
}

static inline Four four_min(Four a, Four b)
{
#ifdef __SSE2__
    return _mm_min_ps(a, b);
#else
    return four_choose(a < b, a, b);
#endif
}

static inline Four four_max(Four a, Four b)
{
#ifdef __SSE2__
    return _mm_max_ps(a, b);
#else
    return four_choose(a > b, a, b);
#endif
}

static inline Four four_sqrt(Four four)
{
#ifdef __SSE2__
    return _mm_sqrt_ps(four);
#else
    return (Four){sqrtf(four[0]), sqrtf(four[1]), sqrtf(four[2]), sqrtf(four[3])};
#endif
}

static inline float four_sum(Four four)
{
    Four pairs = four + SHUFFLE(four, 2, 3, 0, 1);
    return pairs[0] + pairs[1];
}

// A bit for each comparison that held.
static inline unsigned four_bits(FourInts conditions)
{
#ifdef __SSE2__
    return (unsigned)_mm_movemask_ps((Four)conditions);
#else
    FourInts bits = conditions & (FourInts){1, 2, 4, 8};
    return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

static inline bool four_all(FourInts conditions)
{
    return four_bits(conditions) == 0xF;
}

// The least of each argument's four.
static inline Four four_least(Four a, Four b, Four c, Four d)
{
    Four ab = four_min(__builtin_shufflevector(a, b, 0, 1, 4, 5),
                       __builtin_shufflevector(a, b, 2, 3, 6, 7));
    Four cd = four_min(__builtin_shufflevector(c, d, 0, 1, 4, 5),
                       __builtin_shufflevector(c, d, 2, 3, 6, 7));
    return four_min(__builtin_shufflevector(ab, cd, 0, 2, 4, 6),
                    __builtin_shufflevector(ab, cd, 1, 3, 5, 7));
}
