// The words that rays read: what fills a cube of the world, or where to look for its parts.
// shaders/walk.glsl unpacks them.
//
// A grid is a cube of entries: 8³ in a directory or a chunk, and 4³ in a brick, whose entries are
// only their low 16 bits.
#pragma once

#include "common/chunk.h"

typedef uint32_t Entry;

enum {
    ENTRY_WET = 1 << 0, // what is not solid is water
    ENTRY_SOLID = 1 << 1,

    // If it is solid.
    ENTRY_GLASS = 1 << 2,
    ENTRY_GAP_SHIFT = 3,
    ENTRY_MATERIAL_SHIFT = 8,

    // If it is not: for each Face, how many entries the same air or water goes on that way.
    // Together they are a box, which a ray crosses in one step.
    ENTRY_BOX_SHIFT = 2,

    // In a directory.
    ENTRY_LEVEL_SHIFT = 24,
    ENTRY_HELD = 1 << 28, // it is part of a chunk, whose level that is

    // Any of these makes the low bits an address in the pool, in bricks' sizes.
    ENTRY_PARTS = 1 << 29,     // a chunk's grid, or within one a brick
    ENTRY_DIRECTORY = 1 << 30, // a finer directory
    ENTRY_ADDRESS = (1 << 23) - 1,
    ENTRY_LAMPS = 1 << 23, // some of those parts are lamps
};

enum {
    GRID_SHIFT = 3,
    GRID_SIZE = 1 << GRID_SHIFT,
    GRID_VOLUME = GRID_SIZE * GRID_SIZE * GRID_SIZE,
    BRICK_SHIFT = CHUNK_SHIFT - GRID_SHIFT,
    BRICK_SIZE = 1 << BRICK_SHIFT,
    BRICK_VOLUME = BRICK_SIZE * BRICK_SIZE * BRICK_SIZE,
};

typedef struct {
    uint16_t cells[BRICK_VOLUME];
} Brick;

// Coordinates wrap round a grid whose edge is 1 << shift.
static inline int grid_place(int x, int y, int z, int shift)
{
    int mask = (1 << shift) - 1;
    return ((y & mask) << shift | (z & mask)) << shift | (x & mask);
}

static inline Entry entry_of_cell(Cell cell)
{
    Entry wet = cell_is_wet(cell) ? ENTRY_WET : 0;
    if (!material_is_solid(cell.material))
        return wet;
    return wet | ENTRY_SOLID | (material_is_glass(cell.material) ? ENTRY_GLASS : 0) |
           (Entry)(cell.shape & SHAPE_GAP) << ENTRY_GAP_SHIFT |
           (Entry)cell.material << ENTRY_MATERIAL_SHIFT;
}

static inline bool entry_is_address(Entry entry)
{
    return entry & (ENTRY_PARTS | ENTRY_DIRECTORY);
}

// Of an entry that is not an address.
static inline Material entry_material(Entry entry)
{
    return (Material)(entry & ENTRY_SOLID ? entry >> ENTRY_MATERIAL_SHIFT : entry & ENTRY_WET);
}

static inline int entry_level(Entry entry)
{
    return (int)(entry >> ENTRY_LEVEL_SHIFT & 15);
}
