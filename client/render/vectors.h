// Some of GLSL's arithmetic, on four points at once. Plain functions.
#pragma once

#include "client/mesh/float4.h"

#define PARTS_EACH(i) _Pragma("GCC unroll 3") for (int i = 0; i < 3; i++)

// A place, a direction or a colour.
typedef struct {
    Float4 part[3];
} Vectors;

static inline Float4 at_least(Float4 values, float least)
{
    return float4_max(values, float4_of(least));
}

static inline Float4 saturate(Float4 values)
{
    return float4_min(at_least(values, 0), float4_of(1));
}

static inline Float4 smoothstep(Float4 values)
{
    Float4 part = saturate(values);
    return part * part * (3 - 2 * part);
}

// 2 to the power of minus each, which must not be negative. Good to one part in 10,000.
static inline Float4 halvings(Float4 counts)
{
    Float4 power = 127 - float4_min(counts, float4_of(100));
    Int4 whole = __builtin_convertvector(power, Int4);
    Float4 rest = power - float4_from(whole);
    return (Float4)(whole << 23) * (1 + rest * (0.695121F + rest * (0.227645F + rest * 0.077058F)));
}

static inline Float4 dot(Vectors a, const float b[3])
{
    return a.part[0] * b[0] + a.part[1] * b[1] + a.part[2] * b[2];
}

static inline Float4 length(Vectors a)
{
    return float4_sqrt(a.part[0] * a.part[0] + a.part[1] * a.part[1] + a.part[2] * a.part[2]);
}

static inline Vectors scale(Vectors a, Float4 factor)
{
    return (Vectors){{a.part[0] * factor, a.part[1] * factor, a.part[2] * factor}};
}
