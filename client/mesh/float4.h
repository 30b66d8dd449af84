// Four floats that are worked on at once, with the compiler's vector operators and these few more.
#pragma once

#include "common/util.h"

#include <math.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

typedef float Float4 __attribute__((vector_size(16)));
typedef int32_t Int4 __attribute__((vector_size(16))); // a comparison gives all ones or zero

#define SHUFFLE(lanes, a, b, c, d) __builtin_shufflevector(lanes, lanes, a, b, c, d)

static inline Float4 float4_of(float value)
{
    return (Float4){value, value, value, value};
}

static inline Float4 float4_from(Int4 integers)
{
    return __builtin_convertvector(integers, Float4);
}

static inline Float4 float4_choose(Int4 condition, Float4 yes, Float4 no)
{
    return (Float4)((condition & (Int4)yes) | (~condition & (Int4)no));
}

static inline Float4 float4_abs(Float4 lanes)
{
    return (Float4)((Int4)lanes & INT32_MAX);
}

static inline Float4 float4_min(Float4 a, Float4 b)
{
#ifdef __SSE2__
    return _mm_min_ps(a, b);
#else
    return float4_choose(a < b, a, b);
#endif
}

static inline Float4 float4_max(Float4 a, Float4 b)
{
#ifdef __SSE2__
    return _mm_max_ps(a, b);
#else
    return float4_choose(a > b, a, b);
#endif
}

static inline Float4 float4_sqrt(Float4 lanes)
{
#ifdef __SSE2__
    return _mm_sqrt_ps(lanes);
#else
    return (Float4){sqrtf(lanes[0]), sqrtf(lanes[1]), sqrtf(lanes[2]), sqrtf(lanes[3])};
#endif
}

static inline float float4_sum(Float4 lanes)
{
    Float4 pairs = lanes + SHUFFLE(lanes, 2, 3, 0, 1);
    return pairs[0] + pairs[1];
}

// A bit for each comparison that held.
static inline unsigned float4_bits(Int4 conditions)
{
#ifdef __SSE2__
    return (unsigned)_mm_movemask_ps((Float4)conditions);
#else
    Int4 bits = conditions & (Int4){1, 2, 4, 8};
    return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

static inline bool float4_all(Int4 conditions)
{
    return float4_bits(conditions) == 0xF;
}

// The least of each argument's four.
static inline Float4 float4_least(Float4 a, Float4 b, Float4 c, Float4 d)
{
    Float4 ab = float4_min(__builtin_shufflevector(a, b, 0, 1, 4, 5),
                           __builtin_shufflevector(a, b, 2, 3, 6, 7));
    Float4 cd = float4_min(__builtin_shufflevector(c, d, 0, 1, 4, 5),
                           __builtin_shufflevector(c, d, 2, 3, 6, 7));
    return float4_min(__builtin_shufflevector(ab, cd, 0, 2, 4, 6),
                      __builtin_shufflevector(ab, cd, 1, 3, 5, 7));
}
