// Values that carry their own slope. Erosion and materials need the slope of the ground, and this
// gives it from one sample, so a column never depends on its neighbours or on the level.
#pragma once

#include "server/gen/kernel/lanes.h"

// In metres.
typedef struct {
    Real x, z, w;
    bool off_home; // if false, w is zero in every lane and its arithmetic is left out
} Place;

// A direction or an offset on the map.
typedef struct {
    Real x, z;
} Vector;

typedef struct {
    Real value;
    Real dx, dz; // its change for a metre east, and for a metre south
} Dual;

KERNEL Dual flat(Real value)
{
    return (Dual){value, all(0), all(0)};
}

KERNEL Dual plus(Dual a, Dual b)
{
    return (Dual){a.value + b.value, a.dx + b.dx, a.dz + b.dz};
}

KERNEL Dual times(Dual a, Dual b)
{
    return (Dual){a.value * b.value, a.dx * b.value + a.value * b.dx,
                  a.dz * b.value + a.value * b.dz};
}

// A function of `of`, given that function's value and derivative there.
KERNEL Dual chain(Dual of, Real value, Real derivative)
{
    return (Dual){value, of.dx * derivative, of.dz * derivative};
}

KERNEL Dual scaled(Dual a, float factor, float offset)
{
    return chain(a, a.value * factor + offset, all(factor));
}

// By a factor that changes too slowly for its own slope to matter.
KERNEL Dual weighted(Dual a, Real factor)
{
    return chain(a, a.value * factor, factor);
}

KERNEL Dual eased(Dual a, float from, float to)
{
    Real share = ramp(a.value, from, to);
    return chain(a, share * share * (3 - 2 * share), share * (1 - share) * (6 / (to - from)));
}

// The magnitude, with its corner rounded over about `radius`.
KERNEL Dual folded(Dual a, float radius)
{
    Real size = length(a.value, all(radius));
    return chain(a, size, a.value / size);
}

// From -1 to 1, and half-way there at `half`.
KERNEL Dual saturated(Dual a, float half)
{
    Real inverse = 1 / (magnitude(a.value) + half);
    return chain(a, a.value * inverse, half * inverse * inverse);
}

KERNEL Real steepness(Dual a)
{
    return length(a.dx, a.dz);
}
