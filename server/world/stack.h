// A stack is all the level-0 chunks above one another, and a row is one of them. This module reads
// an edited stack into bit masks, which is all that the coarse levels need to know of its voxels.
//
// Generating land is most of the cost, so it is done only for rows in or next to which something
// was taken away. What is merely placed needs no more than the height of the ground.
#pragma once

#include "common/bytes.h"
#include "common/chunk.h"
#include "common/world_height.h"
#include "server/land/base_land.h"

enum {
    FIRST_ROW = WORLD_MIN_Y / CHUNK_SIZE,
    MAX_ROWS = TALLEST_END_Y / CHUNK_SIZE - FIRST_ROW,
};

static inline int end_row(void)
{
    return world_end_y() / CHUNK_SIZE;
}

typedef struct {
    Blob *overrides; // NULL once its edits are all undone
    uint64_t revision;
    int32_t row;
} EditedChunk;

// In no order.
typedef ARRAY(EditedChunk) EditedChunks;

// Both ends are included.
typedef struct {
    int first, last;
} RowRange;

#define ALL_ROWS ((RowRange){FIRST_ROW, end_row() - 1})

// A bit for each voxel of a chunk's column, from the bottom.
typedef struct {
    uint32_t changed; // by an edit
    uint32_t built;   // placed solids, but for those that lie under the ground
    uint32_t added;   // those of them that stand out, unlike paving
    uint32_t footing; // where a voxel would be in the ground or on it
    uint32_t poured;  // placed water, but for what lies under the ground
    uint32_t roof;    // untouched ground, which hides what is below it
    // The rest is zero in a row without land.
    uint32_t was_solid;
    uint32_t ground; // what is left of that, with whatever is placed and is not `built`
    uint32_t plants; // that grew there
    uint32_t water;
} ColumnMasks;

typedef struct {
    ColumnMasks columns[CHUNK_AREA];
    Chunk voxels;                // right where there is land or an edit
    int16_t heights[CHUNK_AREA]; // of the generated ground: exact where that matters
    bool has_edits, has_holes;   // holes are edits to air or water
    bool has_lamps, has_land;
    bool drained;     // generated water is gone
    bool broke_cover; // a plant or the land's surface is gone
    int removed;      // solid voxels
} Row;

// One thread's working memory. Its creator destroys it, before the sampler.
typedef struct Stack Stack;

Stack *stack_create(Sampler *sampler);
void stack_destroy(Stack *stack);

// Reads the rows of a range that edits can affect: those with any, and their neighbours. What it
// finds in a row depends on the edits of that row and of those two alone.
void stack_read(Stack *stack, ChunkPos pos, const EditedChunks *chunks, RowRange range);
// NULL if it was not read. Valid until the next read.
const Row *stack_row(const Stack *stack, int row);

static inline uint32_t masks_removed(const ColumnMasks *masks)
{
    return masks->was_solid & ~masks->ground;
}

// The number of voxels up to and with the highest.
static inline int mask_top(uint32_t mask)
{
    return mask ? CHUNK_SIZE - __builtin_clz(mask) : 0;
}

// The lowest `count` voxels. The count may be negative, or more than a column has.
static inline uint32_t mask_below(int count)
{
    return count <= 0 ? 0 : count >= CHUNK_SIZE ? UINT32_MAX : (1U << count) - 1;
}
