// Erosion without simulation. Each octave cuts V-shaped gullies that run down the slope left by the
// octaves before it, so small gullies branch off the sides of large ones as water would cut them.
#pragma once

#include "server/gen/kernel/noise.h"

enum {
    GULLY_OCTAVES = 6,
    BROAD_GULLY_OCTAVES = 4, // those that still show from kilometres away
};

static const float GULLY_SIZE = 1700; // metres across a cell of the first octave
static const float GULLIES_PER_CELL = 1.0F;
static const float GULLY_GAIN = 0.53F;
static const float FULL_RUNOFF = 4.5F; // the slope that gullies need, in their depths to a cell
static const float CREST_INHERITANCE = 0.6F; // more would raise thin fins along the crests

typedef struct {
    Dual ground;
    Real broad_slope; // without the finer gullies
    Real ridge;       // from -1 in the bed of a broad gully to 1 on a crest
} Eroded;

// Close to the sine of so many turns.
KERNEL Real wave(Real turns)
{
    Real phase = round_down(turns) + 0.5F - turns;
    return phase * (8 - 16 * magnitude(phase));
}

// Stripes across the unit vector `across`, as a cosine in x and a sine in z. Each corner of the
// lattice starts its own, so the direction can turn from place to place without smearing them.
KERNEL Vector stripes(const Octave *octave, Place place, float size, Vector across)
{
    Corner corners[3];
    find_corners(octave, place, size, corners);
    float cos = octave->cos * GULLIES_PER_CELL, sin = octave->sin * GULLIES_PER_CELL;
    Real across_x = across.x * cos + across.z * sin, across_z = across.z * cos - across.x * sin;
    Vector sum = {all(0), all(0)};
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        Corner corner = corners[i];
        Real turns = corner.x * across_x + corner.z * across_z + signed_unit(corner.hash) * 0.25F;
        Real weight = corner.closeness * corner.closeness;
        sum.x += weight * wave(turns + 0.25F);
        sum.z += weight * wave(turns);
    }
    // Dividing by this norm makes the cosine a triangle wave, and fades it where stripes cancel.
    Real inverse = 1 / (magnitude(sum.x) + magnitude(sum.z) + 0.035F);
    return (Vector){sum.x * inverse, sum.z * inverse};
}

// `depth` is that of the largest gullies, in metres. Level ground has no way down, so there the cut
// gives way to `crest`: 1 on a top, which comes to a point, and -1 in a hollow.
KERNEL Eroded erode(const Land *land, Place place, Dual ground, Real depth, Real crest)
{
    Eroded eroded = {ground, steepness(ground), crest};
    Real freedom = all(1);
    float size = GULLY_SIZE;
    for (int i = 0; i < GULLY_OCTAVES; i++) {
        Real slope = steepness(ground), inverse = 1 / (slope + 1e-6F);
        Real runoff = ramp(slope / (depth + 1e-3F), 0, FULL_RUNOFF / size);
        freedom *= runoff * (2 - runoff);
        Vector across = {-ground.dz * inverse, ground.dx * inverse};
        Vector stripe = stripes(&land->octaves[FIELD_GULLIES][i], place, size, across);
        crest = blend(crest * CREST_INHERITANCE, stripe.x, freedom);
        Real side = clamp(stripe.z * 3, -1, 1);
        Real fall = side * freedom * depth * (-2.3F * GULLIES_PER_CELL / size);
        ground = plus(ground, (Dual){crest * depth, across.x * fall, across.z * fall});
        if (i < BROAD_GULLY_OCTAVES)
            eroded = (Eroded){ground, steepness(ground), blend(eroded.ridge, crest, all(0.35F))};

        // Finer gullies keep off this one's crests and beds, which so stay sharp and unbroken.
        freedom = root(freedom) * (0.25F + 0.75F * ramp(magnitude(stripe.z), 0, 0.5F));
        size /= LACUNARITY;
        depth *= GULLY_GAIN;
    }
    eroded.ground = ground;
    return eroded;
}
