// Turns one chunk into the bricks that rays walk. Any thread may call it.
#pragma once

#include "client/mesh/slope_map.h"
#include "client/trace/entry.h"

// What the pool keeps of a chunk besides its bricks.
typedef struct {
    Entry grid[GRID_VOLUME];
    SlopeMap slopes;
} ChunkRecord;

typedef struct {
    Brick brick;
    uint32_t hash;
} HashedBrick;

// Its maker frees it.
typedef struct {
    ChunkRecord record; // whose addresses are still places in `bricks`
    bool has_lamps;
    size_t brick_count;
    HashedBrick bricks[];
} PackedChunk;

// `scratch` is overwritten.
PackedChunk *pack_chunk(const Chunk *chunk, int level, Columns *scratch);

static inline size_t packed_chunk_size(size_t brick_count)
{
    return sizeof(PackedChunk) + brick_count * sizeof(HashedBrick);
}
