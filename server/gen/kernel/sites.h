// Real land: gullies and bumps that are finer than its data, and the generator's own ground cover,
// chosen by the true climate. Edits rest on it, so it must never change.
#pragma once

#include "server/gen/kernel/biomes.h"

enum {
    SITE_GULLY_OCTAVES = 6,
    SITE_BUMP_OCTAVES = 3,
    SITE_CRAG_OCTAVES = 4,
};

static const float FINEST_DETAIL = 7;         // metres
static const float SITE_GULLY_DEPTH = 0.07F;  // in their own widths, on a slope of one in one
static const float SITE_CRAG_HEIGHT = 0.1F;   // in their own widths
static const float SITE_BUMP_HEIGHT = 0.006F; // the same
static const float ALPINE_HASTE = 0.5F;       // how much faster it cools above the woods
static const float TRUE_COOLING = 0.0065F;    // degrees for a metre of height
static const float SHADE_COOLING = 1.5F;      // degrees, on a steep slope that faces the pole
static const float BANK_WETNESS = 0.3F;       // below which the ground holds the water back

// A Site in each lane.
typedef struct {
    Place place;
    Dual ground;
    Real ridge, water, wetness, warmth, poleward;
} Sites;

KERNEL Sites load_sites(const Site *sites, int count)
{
    Sites lanes = {0};
    for (int lane = 0; lane < LANES; lane++) {
        const Site *site = &sites[MIN(lane, count - 1)];
        LANE(lanes.place.x, lane) = site->x;
        LANE(lanes.place.z, lane) = site->z;
        LANE(lanes.ground.value, lane) = site->height;
        LANE(lanes.ground.dx, lane) = site->dx;
        LANE(lanes.ground.dz, lane) = site->dz;
        LANE(lanes.ridge, lane) = site->ridge;
        LANE(lanes.water, lane) = site->water;
        LANE(lanes.wetness, lane) = site->wetness;
        LANE(lanes.warmth, lane) = site->warmth;
        LANE(lanes.poleward, lane) = site->poleward;
    }
    return lanes;
}

// Resampling has rounded the ridges. These have edges, and are as often above the data as below.
KERNEL Dual crags_at(const Land *land, Place place, float size)
{
    Dual crags = flat(all(0));
    for (int i = 0; i < SITE_CRAG_OCTAVES; i++) {
        Dual crag = folded(noise(&land->octaves[FIELD_CRAGS][i], place, size), 0.02F);
        crags = plus(crags, scaled(crag, -size, 0.33F * size));
        size /= LACUNARITY;
    }
    return crags;
}

// As `erode`, but in proportion to the slope, so that plains keep their true heights. `alpine` is
// from 0 where soil smooths the ground to 1 where frost breaks it.
KERNEL Eroded roughen(const Land *land, const Sites *sites, float size, Real alpine)
{
    Dual ground = sites->ground;
    Eroded eroded = {ground, steepness(ground), sites->ridge};
    if (size < FINEST_DETAIL)
        return eroded;
    Real calm = 1 - 0.7F * ramp(sites->wetness, 0, 0.4F), slope = eroded.broad_slope;
    Dual bumps = fractal(land->octaves[FIELD_BUMPS], sites->place, size, SITE_BUMP_OCTAVES, 0.45F);
    Dual added = weighted(bumps, SITE_BUMP_HEIGHT * size * calm);
    Real exposed = most(ramp(slope, 0.35F, 0.9F), ramp(sites->ridge, -0.02F, 0.18F));
    Real rocky = most(alpine * exposed, ramp(slope, 0.9F, 1.3F)) * calm;
    if (any(rocky > 0))
        added = plus(added, weighted(crags_at(land, sites->place, size), rocky * SITE_CRAG_HEIGHT));

    Real share = least(slope, all(1.2F)) * ramp(slope, 0.05F, 0.4F) * calm * (0.45F + alpine);
    for (int i = 0; i < SITE_GULLY_OCTAVES && size >= FINEST_DETAIL; i++) {
        Real inverse = 1 / (steepness(ground) + 1e-6F), depth = share * (SITE_GULLY_DEPTH * size);
        Vector across = {-ground.dz * inverse, ground.dx * inverse};
        Vector stripe = stripes(&land->octaves[FIELD_GULLIES][i], sites->place, size, across);
        Real fall = clamp(stripe.z * 3, -1, 1) * depth * (-2.3F * GULLIES_PER_CELL / size);
        ground = plus(ground, (Dual){stripe.x * depth, across.x * fall, across.z * fall});
        if (i < 2)
            eroded.ridge += stripe.x * share * 0.14F;
        size /= LACUNARITY;
    }
    eroded.ground = plus(ground, added);
    return eroded;
}

KERNEL void dress_lanes(const Land *land, const SiteRules *rules, const Sites *sites, int count,
                        Column *columns)
{
    float to_true = 1 / rules->vertical_scale;
    Real warmth = sites->warmth - sites->ground.value * (to_true * TRUE_COOLING);
    Eroded eroded = roughen(land, sites, rules->detail, ramp(warmth, TREE_LINE + 2, TREE_LINE - 2));
    Real ground = eroded.ground.value + 0.5F;
    Mask bank = (sites->wetness > 0) & (sites->wetness < BANK_WETNESS);
    ground = clamp(pick(bank, most(ground, sites->water), ground), REAL_LOWEST, REAL_HIGHEST);

    // The cover knows only the sea, and a world whose mountains are cold at a third of the height.
    // It is told the height over whatever water is near, and a warmth that makes up for that.
    Real over_water =
        pick(sites->wetness > 0, ground - sites->water + 10 * ramp(sites->wetness, BANK_WETNESS, 0),
             most(ground, all(10)));
    warmth -= clamp(sites->ground.dz * to_true, -1, 1) * sites->poleward * SHADE_COOLING;
    warmth -= most(TREE_LINE - warmth, all(0)) * ALPINE_HASTE;
    Relief relief = {
        .height = over_water,
        .slope = steepness(eroded.ground) * to_true,
        .broad_slope = eroded.broad_slope * to_true,
        .ridge = eroded.ridge,
        .bank = all(VALLEY_WIDTH),
        .open = all(1),
        .climate = {.warmth = warmth + most(over_water, all(0)) * COOLING_PER_METRE,
                    .moisture = all(rules->moisture)},
    };
    Landcover landcover = landcover_at(land, sites->place, &relief);

    Int height = CONVERT(round_down(ground), Int), water = CONVERT(sites->water, Int);
    Int vigour = CONVERT(landcover.vigour * UINT8_MAX, Int);
    Int chance = CONVERT(landcover.tree_chance * TREE_CHANCE_FULL + 0.5F, Int);
    set_where(&chance, (ground < SEA_LEVEL) | (ground < sites->water), 0);
    for (int lane = 0; lane < count; lane++)
        columns[lane] = (Column){.height = (int16_t)LANE(height, lane),
                                 .water = (int16_t)LANE(water, lane),
                                 .material = (Material)LANE(landcover.material, lane),
                                 .species = (uint8_t)LANE(landcover.species, lane),
                                 .tree_chance = (uint8_t)LANE(chance, lane),
                                 .vigour = (uint8_t)LANE(vigour, lane)};
}

static void kernel_dress(const Land *land, const SiteRules *rules, int count, const Site *sites,
                         Column *columns)
{
    for (int i = 0; i < count; i += LANES) {
        Sites lanes = load_sites(sites + i, count - i);
        dress_lanes(land, rules, &lanes, MIN(LANES, count - i), columns + i);
    }
}
