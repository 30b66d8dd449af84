// Caves. A tunnel follows a line where noise crosses zero, at a depth that a second noise gives,
// and has an entrance wherever that depth runs out. So a column needs only a floor and a ceiling.
#pragma once

#include "server/gen/kernel/relief.h"

// In metres.
static const float TUNNEL_RADIUS = 3.4F;
static const float CHAMBER_RADIUS = 11;
static const float TUNNEL_DEPTH = 52;

// As in Cave, in whole metres.
typedef struct {
    Real floor, ceiling;
} Tunnel;

// From 0 in sound rock to 1 in cave country, which keeps clear of water, ice and cliffs.
KERNEL Real cave_country(const Land *land, Place place, const Relief *relief)
{
    Real dry = ramp(relief->height, 14, 24);
    if (!any(dry > 0))
        return dry;
    Real soluble = ramp(noise(land->octaves[FIELD_CAVES], place, 1500).value, 0.1F, 0.2F);
    return soluble * dry * ramp(relief->slope, 1.3F, 0.9F) * (1 - relief->ice);
}

KERNEL Tunnel tunnel_at(const Octave octaves[3], Place place, Real height, Real country)
{
    Dual course = fractal(octaves, place, 460, 2, 0.35F);
    Real aside = course.value / (steepness(course) + 0.0012F);
    Real sinking = noise(&octaves[2], place, 330).value;
    Real middle = most(height + 4 - (TUNNEL_DEPTH + 4) * ramp(sinking, -0.5F, 0.7F), all(9));
    Real radius =
        country * (TUNNEL_RADIUS + (CHAMBER_RADIUS - TUNNEL_RADIUS) * ease(sinking, 0.35F, 0.7F));
    Real half = root(most(radius * radius - aside * aside, all(0)));
    return (Tunnel){round_down(middle - half * 0.55F), round_down(middle + half * 0.9F)};
}

// Where a tunnel breaks through, its floor is the ground.
KERNEL Real open_entrance(Real height, Tunnel tunnel)
{
    return pick(tunnel.ceiling >= height, least(tunnel.floor, height), height);
}
