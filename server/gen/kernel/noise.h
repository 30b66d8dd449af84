// Gradient noise on a lattice of triangles, which has no axes to show through.
#pragma once

#include "server/gen/kernel/dual.h"
#include "server/gen/land.h"

static const float SKEW = 0.36602540F;   // (sqrt(3) - 1) / 2
static const float UNSKEW = 0.21132487F; // (3 - sqrt(3)) / 6
static const float NOISE_GAIN = 80.0F;   // brings noise to about -1 to 1
static const float LACUNARITY = 2.07F;   // from one octave's size to the next; not quite 2

// A corner of the triangle that holds a place.
typedef struct {
    Real x, z;      // from the corner to the place, in cells, along the octave's own axes
    Real closeness; // falls to zero at the far side of the triangle
    Bits hash;
} Corner;

KERNEL Corner corner_at(Real x, Real z, Bits key)
{
    key = (key ^ key >> 15) * 0x2C1B3C6DU;
    key = (key ^ key >> 13) * 0x297A2D39U;
    return (Corner){x, z, most(0.5F - x * x - z * z, all(0)), key};
}

KERNEL void find_corners(const Octave *octave, Place place, float size, Corner corners[3])
{
    const uint32_t step_u = 0x9E3779B1U, step_v = 0x7FEB352DU;
    if (place.off_home) {
        place.x += place.w * octave->slide_x;
        place.z += place.w * octave->slide_z;
    }
    float cos = octave->cos * (1 / size), sin = octave->sin * (1 / size);
    Real x = place.x * cos + place.z * sin + octave->shift_x;
    Real z = place.z * cos - place.x * sin + octave->shift_z;
    Real skew = (x + z) * SKEW;
    Real u = round_down(x + skew), v = round_down(z + skew);
    Real unskew = (u + v) * UNSKEW;
    x = x - u + unskew;
    z = z - v + unskew;

    Bits key = (Bits)CONVERT(u, Int) * step_u + (Bits)CONVERT(v, Int) * step_v + octave->salt;
    Mask lower = x > z;
    Real along_u = pick(lower, all(1), all(0));
    Bits step = (Bits)pick_int(lower, all_int((int32_t)step_u), all_int((int32_t)step_v));
    corners[0] = corner_at(x, z, key);
    corners[1] = corner_at(x - along_u + UNSKEW, z + along_u + (UNSKEW - 1), key + step);
    corners[2] = corner_at(x + (2 * UNSKEW - 1), z + (2 * UNSKEW - 1), key + (step_u + step_v));
}

// From -1 to 1.
KERNEL Real signed_unit(Bits hash)
{
    return CONVERT((Int)hash, Real) * 0x1p-31F;
}

KERNEL Dual corner_wave(Corner corner)
{
    Real tilt_x = signed_unit(corner.hash), tilt_z = signed_unit(corner.hash << 12);
    Real rise = tilt_x * corner.x + tilt_z * corner.z;
    Real cubed = corner.closeness * corner.closeness * corner.closeness;
    Real weight = cubed * corner.closeness, fading = cubed * rise * 8;
    return (Dual){weight * rise, weight * tilt_x - fading * corner.x,
                  weight * tilt_z - fading * corner.z};
}

// About -1 to 1, with `size` metres or a little more from one top to the next.
KERNEL Dual noise(const Octave *octave, Place place, float size)
{
    Corner corners[3];
    find_corners(octave, place, size, corners);
    Dual sum =
        plus(plus(corner_wave(corners[0]), corner_wave(corners[1])), corner_wave(corners[2]));
    float cos = octave->cos * (NOISE_GAIN / size), sin = octave->sin * (NOISE_GAIN / size);
    return (Dual){sum.value * NOISE_GAIN, sum.dx * cos - sum.dz * sin, sum.dx * sin + sum.dz * cos};
}

// A sum of `count` octaves, each about half the size of the last and `gain` times as strong.
KERNEL Dual fractal(const Octave *octaves, Place place, float size, int count, float gain)
{
    Dual sum = flat(all(0));
    float strength = 1;
    for (int i = 0; i < count; i++) {
        sum = plus(sum, weighted(noise(&octaves[i], place, size), all(strength)));
        size /= LACUNARITY;
        strength *= gain;
    }
    return sum;
}

// Moves a place by up to about `distance` metres, which bends whatever is then looked up there.
KERNEL Place warp(const Octave octaves[2], Place place, float size, float distance)
{
    Place moved = place;
    moved.x += noise(&octaves[0], place, size).value * distance;
    moved.z += noise(&octaves[1], place, size).value * distance;
    return moved;
}
