// The kernel's entry points. A source file defines LANES, includes this, and exports them.
#pragma once

#include "server/gen/kernel/biomes.h"
#include "server/gen/kernel/caves.h"
#include "server/gen/kernel/sites.h"

#include <string.h>

// Lanes beyond the `count` that are left repeat the last value.
KERNEL Real load_lanes(const int32_t *values, int count)
{
    Int lanes = all_int(0);
    if (count >= LANES)
        memcpy(&lanes, values, sizeof lanes);
    else
        for (int lane = 0; lane < LANES; lane++)
            LANE(lanes, lane) = values[MIN(lane, count - 1)];
    return CONVERT(lanes, Real);
}

KERNEL Place load_places(const int32_t *x, const int32_t *z, int count)
{
    return (Place){.x = load_lanes(x, count), .z = load_lanes(z, count)};
}

static void kernel_outlines(const Land *land, int count, const int32_t *x, const int32_t *z,
                            Outline *outlines)
{
    for (int i = 0; i < count; i += LANES) {
        Continent continent = continent_at(land, load_places(x + i, z + i, count - i));
        for (int lane = 0; lane < MIN(LANES, count - i); lane++)
            outlines[i + lane] =
                (Outline){LANE(continent.inland.value, lane), LANE(continent.uplift.value, lane)};
    }
}

// Returns the height of the ground once entrances are cut into it.
KERNEL Real dig_caves(const Land *land, Place place, const Relief *relief, Tunnel *tunnels)
{
    Real height = round_down(clamp(relief->height, LAND_LOWEST, LAND_HIGHEST));
    Real country = cave_country(land, place, relief);
    for (int i = 0; i < CAVE_SYSTEMS; i++) {
        tunnels[i] = (Tunnel){all(0), all(0)};
        if (!any(country > 0))
            continue;
        Tunnel tunnel =
            tunnel_at(&land->octaves[FIELD_CAVES][1 + 3 * i], place, relief->height, country);
        Mask hollow = tunnel.floor < tunnel.ceiling;
        tunnels[i] =
            (Tunnel){pick(hollow, tunnel.floor, all(0)), pick(hollow, tunnel.ceiling, all(0))};
    }
    // One tunnel's entrance may lay the other open.
    return open_entrance(open_entrance(open_entrance(height, tunnels[0]), tunnels[1]), tunnels[0]);
}

KERNEL void sample_lanes(const Land *land, Place place, int count, Column *columns)
{
    Relief relief = relief_at(land, place);
    Landcover landcover = landcover_at(land, place, &relief);
    Tunnel tunnels[CAVE_SYSTEMS];
    Real ground = dig_caves(land, place, &relief, tunnels);
    Mask entrance = ground + 1 <= relief.height;
    set_where(&landcover.material, entrance, MATERIAL_STONE);

    Int height = CONVERT(ground, Int), vigour = CONVERT(landcover.vigour * UINT8_MAX, Int);
    Int chance = CONVERT(landcover.tree_chance * TREE_CHANCE_FULL + 0.5F, Int);
    set_where(&chance, entrance, 0);
    for (int lane = 0; lane < count; lane++) {
        Column *column = &columns[lane];
        column->height = (int16_t)LANE(height, lane);
        column->water = SEA_LEVEL;
        column->material = (Material)LANE(landcover.material, lane);
        column->biome = (uint8_t)LANE(landcover.biome, lane);
        column->species = (uint8_t)LANE(landcover.species, lane);
        column->tree_chance = (uint8_t)LANE(chance, lane);
        column->vigour = (uint8_t)LANE(vigour, lane);
        for (int i = 0; i < CAVE_SYSTEMS; i++)
            column->caves[i] = (Cave){(int16_t)LANE(tunnels[i].floor, lane),
                                      (int16_t)LANE(tunnels[i].ceiling, lane)};
    }
}

// `off_home` is a constant at each call, so that w = 0 pays nothing for the fourth axis.
KERNEL void sample_columns(const Land *land, int count, const int32_t *x, const int32_t *z,
                           const int32_t *w, bool off_home, Column *columns)
{
    for (int i = 0; i < count; i += LANES) {
        Place place = load_places(x + i, z + i, count - i);
        place.off_home = off_home;
        if (off_home)
            place.w = load_lanes(w + i, count - i);
        sample_lanes(land, place, MIN(LANES, count - i), columns + i);
    }
}

static void kernel_columns(const Land *land, int count, const int32_t *x, const int32_t *z,
                           const int32_t *w, Column *columns)
{
    if (w)
        sample_columns(land, count, x, z, w, true, columns);
    else
        sample_columns(land, count, x, z, NULL, false, columns);
}
