// The largest shapes: continents, the belts where ranges rise, and the climate at sea level.
#pragma once

#include "server/gen/kernel/noise.h"

typedef struct {
    Dual inland; // as in Outline
    Dual uplift;
} Continent;

typedef struct {
    Real warmth;   // degrees Celsius at sea level
    Real moisture; // deserts are below about -0.3, and closed forests above 0.3
} Climate;

// From 0 at the equator to 1 at either pole.
KERNEL Real latitude(Place place)
{
    return magnitude(place.z) * (1.0F / WORLD_END_Z);
}

// Rivers must find the sea in every slice, so the planet that they were planned on stays whole: it
// turns by a metre for each metre of w, and comes round again through the ocean at its date line.
KERNEL Place on_planet(Place place)
{
    const float girth = WORLD_END_X - WORLD_MIN_X;
    if (place.off_home) {
        Real x = place.x + place.w;
        x -= girth * round_down((x - (float)WORLD_MIN_X) * (1 / girth));
        place.x = pick(place.w == 0, place.x, x); // even just beyond the world's edge
    }
    return place;
}

// From 0 over most of the planet to 1 at its east and west edges.
KERNEL Real date_line(Place place)
{
    return ease(magnitude(place.x), 0.68F * WORLD_END_X, WORLD_END_X);
}

// The place is on the planet.
KERNEL Continent continent_at(const Land *land, Place place)
{
    Place drifted = warp(land->octaves[FIELD_DRIFT], place, 420e3F, 55e3F);
    Dual inland = fractal(land->octaves[FIELD_CONTINENTS], drifted, 720e3F, 8, 0.6F);
    inland.value = inland.value - land->sea_level - 2.6F * date_line(drifted) * date_line(drifted);
    inland.value = least(inland.value, 3 - 4 * date_line(place));
    if (place.off_home) {
        // The two edges meet within these slices, so the ocean's floor must be level between them.
        Real seam = ease(date_line(place), 0.99F, 1) * ramp(magnitude(place.w), 0, 16);
        inland.value = blend(inland.value, all(-1), seam);
    }

    // Ranges run along the lines where a broad noise crosses zero, as they do between plates.
    const Octave *belts = land->octaves[FIELD_BELTS];
    Dual belt = eased(folded(fractal(belts, drifted, 130e3F, 3, 0.45F), 0.03F), 0.44F, 0.04F);
    Dual active = eased(noise(&belts[3], place, 170e3F), -0.45F, 0.15F);
    return (Continent){inland, times(times(belt, active), eased(inland, -0.09F, 0.05F))};
}

KERNEL Climate climate_at(const Land *land, Place place, Real inland)
{
    Real poleward = latitude(place);
    Real warmth = 29 - poleward * (12 + 40 * poleward) +
                  fractal(land->octaves[FIELD_WARMTH], place, 90e3F, 2, 0.6F).value * 3.5F;
    // Rain at the equator, a dry belt at the tropics, and less of it far from the sea.
    Real dry_belt = ease(magnitude(poleward - 0.24F), 0.17F, 0.02F);
    Real moisture = 0.3F - 0.55F * dry_belt - 0.3F * ramp(inland, 0.1F, 0.9F) +
                    fractal(land->octaves[FIELD_RAIN], place, 150e3F, 4, 0.6F).value * 0.42F;
    return (Climate){warmth, moisture};
}
