// The smoothed slope of a chunk's ground. Far land is lit by it, because lighting boxes by
// their faces gives moire and flat mountains. Plain data.
#pragma once

#include "client/mesh/columns.h"
#include "client/mesh/quad.h"

enum {
    SLOPE_UNIT = 32, // stands for a rise of one in one
};

// At the corners of the columns, indexed [z][x]: the rise along x in the low byte and along z in
// the high one, both signed. SLOPE_NONE if the ground is all above or below the chunk.
typedef struct {
    uint16_t slopes[CHUNK_SIZE + 1][CHUNK_SIZE + 1];
} SlopeMap;

void slope_map_build(SlopeMap *slope_map, const Chunk *chunk, const Columns *columns, int level);
// For a chunk that has no ground in it.
void slope_map_clear(SlopeMap *slope_map);
// Gives quads the slopes at their corners.
void slope_map_apply(const SlopeMap *slope_map, Quad *quads, size_t count);

static inline uint16_t slope_map_index(int x, int z)
{
    return (uint16_t)(z * (CHUNK_SIZE + 1) + x);
}

static inline uint16_t slope_map_at(const SlopeMap *slope_map, size_t index)
{
    uint16_t slope;
    memcpy(&slope, (const char *)slope_map + index * sizeof slope, sizeof slope);
    return slope;
}
