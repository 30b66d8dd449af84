#include "proto/lights.h"

enum {
    LONGEST_OFFSET = (WORLD_END_X - WORLD_MIN_X) * LIGHT_UNITS,
};

static uint32_t wire_bounded(Wire *wire, uint32_t value, uint32_t most)
{
    uint64_t wide = value;
    wire_varint(wire, &wide);
    wire_require(wire, wide <= most);
    return wire->failed ? 0 : (uint32_t)wide;
}

static uint32_t wire_byte(Wire *wire, uint32_t value)
{
    uint8_t byte = (uint8_t)value;
    wire_u8(wire, &byte);
    return byte;
}

void wire_square(Wire *wire, ChunkPos *square)
{
    square->level = (int32_t)wire_byte(wire, (uint32_t)square->level);
    wire_i32(wire, &square->x);
    wire_i32(wire, &square->z);
    wire_require(wire, square->level >= LIGHT_FINEST_LEVEL && square->level <= ROOT_LEVEL);
    if (wire->failed)
        return;
    bool is_root = square->level == ROOT_LEVEL;
    wire_require(wire, is_root ? square->x == 0 && square->z == 0 : chunk_touches_world(*square));
}

void wire_light(Wire *wire, ChunkPos square, Light *light)
{
    VoxelPos corner = chunk_origin(square);
    const int32_t origin[] = {corner.x * LIGHT_UNITS, 0, corner.z * LIGHT_UNITS};
    for (int axis = 0; axis < 3; axis++) {
        uint32_t offset = zigzag(light->place[axis] - origin[axis]);
        light->place[axis] =
            origin[axis] + unzigzag(wire_bounded(wire, offset, 2 * LONGEST_OFFSET));
    }
    uint32_t colour = 0;
    for (int shift = 16; shift >= 0; shift -= 8)
        colour |= wire_byte(wire, light->colour >> shift) << shift;
    light->colour = colour;
    light->power = wire_bounded(wire, light->power, UINT32_MAX);
    light->crowd = wire_byte(wire, light->crowd);
}
