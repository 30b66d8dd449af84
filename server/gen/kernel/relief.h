// The height of the ground: lowland, hills and massifs, cut by valleys and gullies, and then the
// landforms of particular places.
#pragma once

#include "server/gen/kernel/gullies.h"
#include "server/gen/kernel/planet.h"
#include "server/gen/kernel/valleys.h"

// All in metres.
static const float LOWLAND_HEIGHT = 95;
static const float BAY_DEPTH = 42;
static const float OCEAN_DEPTH = 560;
static const float HILL_HEIGHT = 330;
static const float MASSIF_HEIGHT = 1450;
static const float CRAG_HEIGHT = 170;
static const float FLOOD_PLAIN_HEIGHT = 3;
static const float CLIFF_HEIGHT = 46;
static const float MESA_STEP = 58;
static const float DUNE_HEIGHT = 26;
static const float RIVER_DEPTH = 5;
static const float ICE_SHELF_HEIGHT = 24;

typedef struct {
    Real height;
    Real slope;              // metres of rise in a metre
    Real broad_slope, ridge; // as in Eroded
    Real bank, open;         // as in Valley
    Real uplift;             // as in Outline
    Real cliffs, mesas, ice; // how much of each landform is here, from 0 to 1
    Climate climate;
} Relief;

// The coastal plain and the sea's floor.
KERNEL Dual lowland(const Land *land, Place place, Dual inland, Dual open)
{
    Dual bays = weighted(fractal(land->octaves[FIELD_BAYS], place, 5200, 3, 0.55F),
                         BAY_DEPTH * (1 - date_line(on_planet(place))));
    Dual plain = plus(scaled(saturated(inland, 0.07F), LOWLAND_HEIGHT, -36), bays);
    Dual deep = scaled(eased(inland, -0.05F, -0.7F), -OCEAN_DEPTH, 0);
    Dual valley = times(scaled(open, -1, 1), eased(plain, -22, 2));
    return plus(plus(plain, deep), times(valley, scaled(plain, -1, FLOOD_PLAIN_HEIGHT)));
}

// From about 0 in the passes to 1 on the summits, which stand where two sets of ridges cross.
KERNEL Dual massifs(const Land *land, Place place)
{
    const Octave *octaves = land->octaves[FIELD_MASSIFS];
    Dual spines = scaled(folded(noise(&octaves[0], place, 12e3F), 0.09F), -0.72F, 1.12F);
    Dual spurs = scaled(folded(noise(&octaves[1], place, 7000), 0.12F), -0.55F, 0);
    Dual summits = scaled(noise(&octaves[2], place, 3300), 0.12F, 0);
    Dual shape = plus(plus(spines, spurs), summits);
    return times(shape, shape);
}

KERNEL Eroded eroded_land(const Land *land, Place place, Continent continent, Dual open)
{
    Dual rolling = fractal(land->octaves[FIELD_HILLS], place, 3500, 2, 0.36F);
    Dual hilly = eased(noise(land->octaves[FIELD_HILLINESS], place, 26e3F), -0.5F, 0.6F);
    hilly = plus(scaled(hilly, 0.6F, 0.22F), scaled(eased(continent.uplift, 0, 0.3F), 0.25F, 0));
    hilly = times(hilly, eased(continent.inland, -0.12F, 0.05F));
    hilly = times(hilly, scaled(eased(continent.uplift, 0.3F, 0.9F), -0.45F, 1));
    Dual hills = scaled(rolling, 0.55F, 0.48F);
    hills = scaled(times(times(hills, hills), hilly), HILL_HEIGHT, 0);

    Dual massif = massifs(land, place);
    Dual mountains = scaled(times(massif, continent.uplift), MASSIF_HEIGHT, 0);

    // Hills come down to a river sooner than mountains do.
    Dual raised = plus(times(hills, times(open, scaled(open, -1, 2))), times(mountains, open));
    Real crest =
        blend(rolling.value, massif.value * 2.4F - 1.1F, ramp(continent.uplift.value, 0, 0.4F));
    Real depth = most(raised.value, all(0));
    depth = 620 * depth / (depth + 2000);
    return erode(land, place, plus(lowland(land, place, continent.inland, open), raised), depth,
                 clamp(crest * open.value, -1, 1));
}

// Frost breaks high ground into horns and notches, where water has no slope to cut.
KERNEL Dual add_crags(const Land *land, Place place, Dual ground)
{
    Real share = ease(ground.value, 450, 1250);
    if (!any(share > 0))
        return ground;
    float size = 1500, height = CRAG_HEIGHT;
    for (int i = 0; i < 4; i++) {
        Dual crag =
            scaled(folded(noise(&land->octaves[FIELD_CRAGS][i], place, size), 0.02F), -1, 0.33F);
        ground = plus(ground, weighted(crag, share * height));
        size /= LACUNARITY;
        height *= 0.5F;
    }
    return ground;
}

// Lifts the land behind the beach, so that it ends in a wall.
KERNEL Dual add_cliffs(Dual ground, Real share)
{
    return plus(ground, weighted(eased(ground, 1.2F, 2.6F), share * CLIFF_HEIGHT));
}

// Gathers the rise of each step into a scarp, and leaves a table above it.
KERNEL Dual add_mesas(Dual ground, Real share)
{
    Dual steps = scaled(ground, 1 / MESA_STEP, 0);
    steps.value -= round_down(steps.value);
    Dual stepped = plus(scaled(eased(steps, 0.3F, 0.56F), 0.45F, 0),
                        scaled(eased(steps, 0.5F, 0.56F), 0.55F, 0));
    Real dry = ramp(ground.value, 4, 14);
    return plus(ground, weighted(plus(stepped, scaled(steps, -1, 0)), share * dry * MESA_STEP));
}

KERNEL Dual add_dunes(const Land *land, Place place, Dual ground, Real share)
{
    if (!any(share > 0))
        return ground;
    Place windswept = place;
    windswept.z *= 0.4F;
    Dual crests = folded(fractal(land->octaves[FIELD_DUNES], windswept, 300, 2, 0.3F), 0.03F);
    crests = scaled(crests, -1, 1);
    return plus(ground, weighted(times(crests, crests), share * DUNE_HEIGHT));
}

// Rounds off what would pierce the top of the world.
KERNEL Real limit_summits(Real height)
{
    const float knee = 1600, room = LAND_HIGHEST - knee;
    Real excess = most(height - knee, all(0));
    return height - excess + room * excess / length(excess, all(room));
}

KERNEL Real cut_channel(Real height, Real bank)
{
    Real channel = most(bank * 0.4F, all(-RIVER_DEPTH));
    return least(height, blend(channel, height, ease(bank, 0, 140)));
}

// A shelf with a ragged front, which buries all relief by the pole and matches at the date line.
KERNEL void add_polar_ice(Relief *relief, Place place, Real inland)
{
    Real ragged = clamp(inland * 0.05F, -0.05F, 0.04F) - 0.02F * relief->climate.moisture;
    Real poleward = latitude(place) + ragged * (1 - date_line(on_planet(place)));
    relief->ice = ramp(poleward, 0.85F, 0.85004F);
    Real shelf = blend(relief->height, most(relief->height, all(ICE_SHELF_HEIGHT)), relief->ice);
    Real buried = ease(latitude(place), 0.92F, 0.99F);
    relief->height = blend(shelf, all(ICE_SHELF_HEIGHT + 0.5F), buried);
    Real exposed = (1 - buried) * pick(shelf > ICE_SHELF_HEIGHT, all(1), 1 - relief->ice);
    relief->slope *= exposed;
    relief->broad_slope *= exposed;
}

KERNEL Relief relief_at(const Land *land, Place place)
{
    Continent continent = continent_at(land, on_planet(place));
    Climate climate = climate_at(land, place, continent.inland.value);
    Valley valley = valley_at(land, on_planet(place));
    Eroded eroded = eroded_land(land, place, continent, valley.open);
    Relief relief = {.broad_slope = eroded.broad_slope,
                     .ridge = eroded.ridge,
                     .bank = valley.bank,
                     .open = valley.open.value,
                     .uplift = continent.uplift.value,
                     .climate = climate};

    Dual bumps = fractal(land->octaves[FIELD_BUMPS], place, 700, 6, 0.48F);
    Real rough =
        1.2F + 6 * ramp(valley.open.value, 0, 0.3F) + 10 * ramp(eroded.broad_slope, 0.3F, 1);
    Dual ground = add_crags(land, place, plus(eroded.ground, weighted(bumps, rough)));

    Real hard_rock = noise(land->octaves[FIELD_CLIFFS], place, 11e3F).value;
    Real arid = ease(climate.moisture, -0.26F, -0.38F) * ease(climate.warmth, 14, 17);
    Real lowlands = ease(relief.uplift, 0.5F, 0.15F);
    relief.cliffs = ease(hard_rock, 0.12F, 0.5F) * ease(valley.open.value, 0.1F, 0.7F);
    relief.mesas =
        arid * ease(noise(&land->octaves[FIELD_CLIFFS][1], place, 90e3F).value + hard_rock * 0.15F,
                    0.05F, 0.12F);
    ground = add_mesas(add_cliffs(ground, relief.cliffs), relief.mesas * lowlands);
    Real dunes = (arid - relief.mesas) * lowlands * ramp(ground.value, 3, 25);
    ground = add_dunes(land, place, ground, dunes);

    relief.slope = steepness(ground);
    relief.height = cut_channel(limit_summits(ground.value), valley.bank);
    add_polar_ice(&relief, place, continent.inland.value);
    return relief;
}
