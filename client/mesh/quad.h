// The record that all land is drawn from: one axis-aligned rectangle within a chunk.
// shaders/quad.glsl unpacks it.
#pragma once

#include "common/chunk.h"

// Makes a copy of a function for each constant argument, so that its tests of them cost nothing.
#define SPECIALISED static inline __attribute__((always_inline))

enum {
    CHUNK_STEPS = CHUNK_SIZE * FILL_STEPS, // a chunk's height in sixteenths of a cell
    ALL_FACES = (1 << FACE_COUNT) - 1,

    QUAD_WET = 1 << 25,    // it faces water
    QUAD_WALL = 1 << 26,   // it lies on the chunk's border, and may be hidden by a neighbour
    QUAD_BURIED = 1 << 27, // it faces a solid
    SLOPE_NONE = 0x8080,   // lit by the way it faces, however far off it is
};

// A place or a size within a chunk: x and z in cells, y in sixteenths of a cell.
typedef struct {
    int x, y, z;
} QuadSpan;

typedef struct {
    uint32_t place;     // the lowest corner, the face and the flags
    uint32_t look;      // the size and the material
    uint16_t slopes[4]; // of the ground at each corner: see slope_map.h
} Quad;

// A run of quads in the GPU's buffer.
typedef struct {
    uint32_t first, count;
} QuadRange;

static inline uint32_t quad_pack(QuadSpan span)
{
    return (uint32_t)(span.x | span.z << 6 | span.y << 12);
}

static inline QuadSpan quad_unpack(uint32_t word)
{
    return (QuadSpan){(int)(word & 63), (int)(word >> 12 & 1023), (int)(word >> 6 & 63)};
}

static inline Quad quad_make(QuadSpan corner, QuadSpan size, Face face, Material material,
                             uint32_t flags)
{
    return (Quad){quad_pack(corner) | (uint32_t)face << 22 | flags,
                  quad_pack(size) | (uint32_t)material << 22,
                  {SLOPE_NONE, SLOPE_NONE, SLOPE_NONE, SLOPE_NONE}};
}

// One side of the box with this lowest corner and size.
static inline Quad quad_of_box(QuadSpan corner, QuadSpan size, Face face, Material material,
                               uint32_t flags)
{
    int *position = face / 2 == 0 ? &corner.x : face / 2 == 1 ? &corner.y : &corner.z;
    int *thickness = face / 2 == 0 ? &size.x : face / 2 == 1 ? &size.y : &size.z;
    *position += face & 1 ? *thickness : 0;
    *thickness = 0;
    return quad_make(corner, size, face, material, flags);
}

// The lowest corner of the cell at an index.
static inline QuadSpan quad_span_of_cell(int index)
{
    return (QuadSpan){index / CHUNK_SIZE % CHUNK_SIZE, index % CHUNK_SIZE * FILL_STEPS,
                      index / CHUNK_AREA};
}

static inline QuadSpan quad_corner(Quad quad)
{
    return quad_unpack(quad.place);
}

static inline QuadSpan quad_size(Quad quad)
{
    return quad_unpack(quad.look);
}

static inline Face quad_face(Quad quad)
{
    return (Face)(quad.place >> 22 & 7);
}

static inline Material quad_material(Quad quad)
{
    return (Material)(quad.look >> 22);
}
