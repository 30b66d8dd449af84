// Numbers that hold LANES columns at once: plain scalars if LANES is 1, and vectors otherwise.
//
// The kernel is written once against these and compiled for each instruction set. It gives the same
// bits everywhere because it uses only operations that IEEE 754 rounds exactly, in a fixed order.
// A comparison gives a Mask, which is only for &, |, pick and any.
#pragma once

#include "common/util.h"

#ifndef LANES
#define LANES 1
#endif

// Inlining keeps vectors in registers. Without the optimiser it would only slow the build.
#ifdef __OPTIMIZE__
#define KERNEL static inline __attribute__((always_inline))
#else
#define KERNEL static inline
#endif

#if LANES == 1

typedef float Real;
typedef int32_t Int;
typedef uint32_t Bits;
typedef Int Mask;

#define LANE(lanes, index) ((&(lanes))[index])
#define CONVERT(lanes, Type) ((Type)(lanes))

KERNEL Int pick_int(Mask mask, Int yes, Int no)
{
    return mask ? yes : no;
}

KERNEL Real pick(Mask mask, Real yes, Real no)
{
    return mask ? yes : no;
}

KERNEL bool any(Mask mask)
{
    return mask;
}

KERNEL Real least(Real a, Real b)
{
    return a < b ? a : b;
}

KERNEL Real most(Real a, Real b)
{
    return a > b ? a : b;
}

KERNEL Real root(Real value)
{
    return __builtin_sqrtf(value);
}

KERNEL Real magnitude(Real value)
{
    return __builtin_fabsf(value);
}

// For values that fit an Int.
KERNEL Real round_down(Real value)
{
    Int whole = (Int)value;
    return (Real)(whole - ((Real)whole > value));
}

#else

typedef float Real __attribute__((vector_size(LANES * 4)));
typedef int32_t Int __attribute__((vector_size(LANES * 4)));
typedef uint32_t Bits __attribute__((vector_size(LANES * 4)));
typedef Int Mask;

#define LANE(lanes, index) ((lanes)[index])
#define CONVERT(lanes, Type) __builtin_convertvector(lanes, Type)

#if LANES == 8
#define NATIVE(operation) _mm256_##operation##_ps
#else
#define NATIVE(operation) _mm512_##operation##_ps
#endif

KERNEL Int pick_int(Mask mask, Int yes, Int no)
{
    return (mask & yes) | (~mask & no);
}

KERNEL Real pick(Mask mask, Real yes, Real no)
{
    return (Real)pick_int(mask, (Int)yes, (Int)no);
}

KERNEL bool any(Mask mask)
{
#if LANES == 8
    return _mm256_movemask_ps((Real)mask) != 0;
#else
    return _mm512_movepi32_mask((__m512i)mask) != 0;
#endif
}

KERNEL Real least(Real a, Real b)
{
    return NATIVE(min)(a, b);
}

KERNEL Real most(Real a, Real b)
{
    return NATIVE(max)(a, b);
}

KERNEL Real root(Real value)
{
    return NATIVE(sqrt)(value);
}

KERNEL Real magnitude(Real value)
{
    return (Real)((Int)value & INT32_MAX);
}

KERNEL Real round_down(Real value)
{
    return NATIVE(floor)(value);
}

#endif

// The same number in every lane.
KERNEL Real all(float value)
{
    return value - (Real){0};
}

KERNEL Int all_int(int32_t value)
{
    return value - (Int){0};
}

// Changes the lanes of the mask to one value.
KERNEL void set_where(Int *lanes, Mask mask, int32_t value)
{
    *lanes = pick_int(mask, all_int(value), *lanes);
}

KERNEL Real clamp(Real value, float low, float high)
{
    return least(most(value, all(low)), all(high));
}

KERNEL Real blend(Real from, Real to, Real share)
{
    return from + (to - from) * share;
}

// 0 at `from`, 1 at `to`, straight between and level beyond. `from` may be the greater.
KERNEL Real ramp(Real value, float from, float to)
{
    return clamp((value - from) * (1 / (to - from)), 0, 1);
}

// A ramp without corners.
KERNEL Real ease(Real value, float from, float to)
{
    Real share = ramp(value, from, to);
    return share * share * (3 - 2 * share);
}

KERNEL Real length(Real x, Real z)
{
    return root(x * x + z * z);
}
