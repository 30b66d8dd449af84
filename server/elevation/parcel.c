#include "server/elevation/parcel.h"

#include <math.h>

// A parcel is planes of bytes: the lowest byte of every value, then the next, and so on.
enum {
    HEIGHT_PLANES = 3,
    WATER_PLANES = 2,
    HEIGHT_PARCEL_SIZE = (HEIGHT_PLANES + WATER_PLANES) * PARCEL_AREA,
};

enum {
    PLANE_HEIGHT = 0,
    PLANE_WATER = 2,
    PLANE_MATERIAL = 4,
    PLANE_SPECIES,
    PLANE_CHANCE,
    PLANE_VIGOUR,
    COLUMN_PLANES,
    COLUMN_PARCEL_SIZE = COLUMN_PLANES * CHUNK_AREA,
};

static void put(uint8_t *first, size_t plane_size, int planes, uint32_t value)
{
    for (int plane = 0; plane < planes; plane++)
        first[plane * plane_size] = (uint8_t)(value >> 8 * plane);
}

static uint32_t get(const uint8_t *first, size_t plane_size, int planes)
{
    uint32_t value = 0;
    for (int plane = 0; plane < planes; plane++)
        value |= (uint32_t)first[plane * plane_size] << 8 * plane;
    return value;
}

// From the nodes to the west, the north and the north-west, as if the ground were a plane.
static int32_t predict(const int32_t *steps, int node)
{
    bool west = node % PARCEL_SIDE > 0, north = node >= PARCEL_SIDE;
    return (west ? steps[node - 1] : 0) + (north ? steps[node - PARCEL_SIDE] : 0) -
           (west && north ? steps[node - PARCEL_SIDE - 1] : 0);
}

static bool is_height(int32_t metres)
{
    return metres >= REAL_LOWEST && metres <= REAL_HIGHEST;
}

static bool is_water(int16_t water)
{
    return water == NO_WATER || is_height(water);
}

void height_parcel_pack(const HeightParcel *parcel, Buffer *bytes)
{
    bytes->count = 0;
    uint8_t *heights = buffer_extend(bytes, HEIGHT_PARCEL_SIZE);
    uint8_t *waters = heights + (size_t)HEIGHT_PLANES * PARCEL_AREA;
    int32_t steps[PARCEL_AREA];
    for (int node = 0; node < PARCEL_AREA; node++) {
        steps[node] =
            (int32_t)lrintf(CLAMP(parcel->heights[node], REAL_LOWEST, REAL_HIGHEST) * HEIGHT_STEPS);
        int32_t miss = steps[node] - predict(steps, node);
        put(heights + node, PARCEL_AREA, HEIGHT_PLANES, miss < 0 ? -2 * miss - 1 : 2 * miss);
        put(waters + node, PARCEL_AREA, WATER_PLANES, (uint16_t)parcel->waters[node]);
    }
}

bool height_parcel_unpack(Bytes bytes, HeightParcel *parcel)
{
    if (bytes.size != HEIGHT_PARCEL_SIZE)
        return false;
    const uint8_t *waters = bytes.data + (size_t)HEIGHT_PLANES * PARCEL_AREA;
    int32_t steps[PARCEL_AREA];
    for (int node = 0; node < PARCEL_AREA; node++) {
        int32_t folded = (int32_t)get(bytes.data + node, PARCEL_AREA, HEIGHT_PLANES);
        steps[node] = predict(steps, node) + (folded & 1 ? -folded / 2 - 1 : folded / 2);
        parcel->heights[node] = (float)steps[node] / HEIGHT_STEPS;
        parcel->waters[node] = (int16_t)get(waters + node, PARCEL_AREA, WATER_PLANES);
        if (!is_height(steps[node] / HEIGHT_STEPS) || !is_water(parcel->waters[node]))
            return false;
    }
    return true;
}

static size_t plane_start(int plane)
{
    return (size_t)plane * CHUNK_AREA;
}

void column_parcel_pack(const ColumnParcel *parcel, Buffer *bytes)
{
    bytes->count = 0;
    uint8_t *at = buffer_extend(bytes, COLUMN_PARCEL_SIZE);
    for (const Column *column = parcel->columns; column < parcel->columns + CHUNK_AREA;
         column++, at++) {
        put(at + plane_start(PLANE_HEIGHT), CHUNK_AREA, 2, (uint16_t)column->height);
        put(at + plane_start(PLANE_WATER), CHUNK_AREA, 2, (uint16_t)column->water);
        at[plane_start(PLANE_MATERIAL)] = column->material;
        at[plane_start(PLANE_SPECIES)] = column->species;
        at[plane_start(PLANE_CHANCE)] = column->tree_chance;
        at[plane_start(PLANE_VIGOUR)] = column->vigour;
    }
}

bool column_parcel_unpack(Bytes bytes, ColumnParcel *parcel)
{
    if (bytes.size != COLUMN_PARCEL_SIZE)
        return false;
    const uint8_t *at = bytes.data;
    for (Column *column = parcel->columns; column < parcel->columns + CHUNK_AREA; column++, at++) {
        *column = (Column){.height = (int16_t)get(at + plane_start(PLANE_HEIGHT), CHUNK_AREA, 2),
                           .water = (int16_t)get(at + plane_start(PLANE_WATER), CHUNK_AREA, 2),
                           .material = at[plane_start(PLANE_MATERIAL)],
                           .species = at[plane_start(PLANE_SPECIES)],
                           .tree_chance = at[plane_start(PLANE_CHANCE)],
                           .vigour = at[plane_start(PLANE_VIGOUR)]};
        if (!is_height(column->height) || !is_water(column->water) ||
            !material_exists(column->material) || !material_is_solid(column->material) ||
            column->species >= SPECIES_COUNT)
            return false;
    }
    return true;
}
