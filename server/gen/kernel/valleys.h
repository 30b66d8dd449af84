// What the planned rivers do to the land around them.
#pragma once

#include "server/gen/kernel/noise.h"

enum {
    FLOOD_PLAIN = 60, // metres from the axis of a valley to the foot of its side
};

static const float SOURCE_TAPER = 0.2F; // metres of channel lost for each that the valley closes

typedef struct {
    Dual open; // the share of its height that the land keeps: 0 on the valley's floor
    Real bank; // metres from the nearest water's edge; negative in the channel
} Valley;

// How far along a reach the nearest point to a place is, from 0 to 1, and the way from there.
KERNEL Real nearest_on_reach(const Reach *reach, Place place, Vector *away)
{
    Real x = place.x - reach->x, z = place.z - reach->z;
    float inverse = 1 / (reach->run_x * reach->run_x + reach->run_z * reach->run_z);
    Real along = clamp((x * reach->run_x + z * reach->run_z) * inverse, 0, 1);
    *away = (Vector){x - along * reach->run_x, z - along * reach->run_z};
    return along;
}

// Valleys multiply, since taking the nearest would leave a crease with a break in the slope.
KERNEL void add_reach(Valley *valley, const Reach *reach, Place axis, Place channel, Mask lanes)
{
    Vector away;
    Real along = nearest_on_reach(reach, axis, &away);
    Real distance = length(away.x, away.z) + 1;
    if (!any(lanes & (distance < VALLEY_WIDTH)))
        return;
    lanes &= distance < VALLEY_WIDTH;
    Real inverse = 1 / distance, upstream = 1 - along;
    Dual side = {distance + reach->rise * upstream * upstream, away.x * inverse, away.z * inverse};
    Dual open = times(valley->open, eased(side, FLOOD_PLAIN, VALLEY_WIDTH));
    valley->open =
        (Dual){pick(lanes, open.value, valley->open.value), pick(lanes, open.dx, valley->open.dx),
               pick(lanes, open.dz, valley->open.dz)};

    upstream = 1 - nearest_on_reach(reach, channel, &away);
    Real bank =
        length(away.x, away.z) - reach->width + reach->rise * upstream * upstream * SOURCE_TAPER;
    valley->bank = pick(lanes, least(bank, valley->bank), valley->bank);
}

KERNEL Int district_of(Place place)
{
    Real x = clamp((place.x - (float)WORLD_MIN_X) * (1.0F / DISTRICT_SIZE), 0, DISTRICTS_X - 1);
    Real z = clamp((place.z - (float)WORLD_MIN_Z) * (1.0F / DISTRICT_SIZE), 0, DISTRICTS_Z - 1);
    return CONVERT(z, Int) * DISTRICTS_X + CONVERT(x, Int);
}

// Reaches are straight, so the land is bent instead: broadly for the valley, and tightly as well
// for the channel, which then meanders across the valley's floor. Bending cuts no connection.
// The place is on the planet.
KERNEL Valley valley_at(const Land *land, Place place)
{
    const Rivers *rivers = &land->rivers;
    const Octave *bends = land->octaves[FIELD_BENDS];
    Place axis = warp(bends, place, 5200, 620);
    Place channel = warp(bends + 4, warp(bends + 2, axis, 1250, 260), 430, 75);

    Valley valley = {flat(all(1)), all(VALLEY_WIDTH)};
    Int pending = district_of(axis);
    for (int lane = 0; lane < LANES && any(pending >= 0); lane++) {
        int32_t district = LANE(pending, lane);
        if (district < 0)
            continue;
        Mask lanes = pending == district;
        for (uint32_t i = rivers->first[district]; i < rivers->first[district + 1]; i++)
            add_reach(&valley, &rivers->reaches[rivers->nearby[i]], axis, channel, lanes);
        set_where(&pending, lanes, -1);
    }
    return valley;
}
