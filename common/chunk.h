// A chunk's cells, unpacked. It is plain data: 64 KiB, so keep it off small stacks.
#pragma once

#include "common/coords.h"
#include "common/material.h"

#include <string.h>

enum {
    FILL_STEPS = 16, // a solid cell is filled from its floor, in sixteenths

    // A shape byte. It is zero for air, for water, and for every cell of level 0.
    SHAPE_GAP = 0x0F,     // sixteenths left unfilled at the top
    SHAPE_FLOODED = 0x10, // the gap holds water rather than air; never set without a gap
};

// Both arrays are indexed by cell_index().
typedef struct {
    Material material[CHUNK_VOLUME];
    uint8_t shape[CHUNK_VOLUME];
} Chunk;

typedef struct {
    Material material;
    uint8_t shape;
} Cell;

// One voxel of a level-0 chunk, and what it becomes.
typedef struct {
    uint16_t index;
    Material material;
} VoxelChange;

// Some of a chunk's columns: bit x of row z.
typedef struct {
    uint32_t rows[CHUNK_SIZE];
} ColumnSet;

static inline bool column_set_has(const ColumnSet *set, int x, int z)
{
    return set->rows[z] >> x & 1;
}

static inline Cell chunk_cell(const Chunk *chunk, int index)
{
    return (Cell){chunk->material[index], chunk->shape[index]};
}

static inline void chunk_set_cell(Chunk *chunk, int index, Cell cell)
{
    chunk->material[index] = cell.material;
    chunk->shape[index] = cell.shape;
}

// Sixteenths of the cell that are solid: 0 for air and water.
static inline int cell_fill(Cell cell)
{
    return material_is_solid(cell.material) ? FILL_STEPS - (cell.shape & SHAPE_GAP) : 0;
}

// True if whatever is not solid in the cell is water.
static inline bool cell_is_wet(Cell cell)
{
    return cell.material == MATERIAL_WATER || (cell.shape & SHAPE_FLOODED);
}

// A cell filled to `fill` sixteenths (0 to 16) with a solid, and above that with water or air.
static inline Cell cell_make(Material solid, int fill, bool wet)
{
    if (fill == 0)
        return (Cell){wet ? MATERIAL_WATER : MATERIAL_AIR, 0};
    int gap = FILL_STEPS - fill;
    return (Cell){solid, (uint8_t)(gap | (wet && gap ? SHAPE_FLOODED : 0))};
}

// A bit for each of eight bytes that is not zero.
static inline uint32_t word_nonzero(uint64_t word)
{
    uint64_t low_bits = 0x7F7F7F7F7F7F7F7F;
    uint64_t marks = (((word & low_bits) + low_bits) | word) & ~low_bits;
    return (uint32_t)((marks >> 7) * 0x0102040810204080 >> 56);
}

// The same for the bytes of a column.
static inline uint32_t column_nonzero(const uint8_t column[CHUNK_SIZE])
{
    uint64_t words[CHUNK_SIZE / 8];
    memcpy(words, column, CHUNK_SIZE);
    uint32_t bits = 0;
    for (int i = 0; i < CHUNK_SIZE / 8; i++)
        bits |= word_nonzero(words[i]) << i * 8;
    return bits;
}

// A bit for the highest cell of each run of one material.
static inline uint32_t column_run_ends(const Material column[CHUNK_SIZE])
{
    uint64_t words[CHUNK_SIZE / 8 + 1] = {0};
    memcpy(words, column, CHUNK_SIZE);
    uint32_t ends = 1U << (CHUNK_SIZE - 1);
    for (int i = 0; i < CHUNK_SIZE / 8; i++)
        ends |= word_nonzero(words[i] ^ (words[i] >> 8 | words[i + 1] << 56)) << i * 8;
    return ends;
}

// Makes every cell a whole one of this material.
void chunk_fill(Chunk *chunk, Material material);
// True if every cell is whole and the same as the first.
bool chunk_is_uniform(const Chunk *chunk);
