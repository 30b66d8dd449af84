// Which edits can be seen from outside, and how wrong each level's cells are about them. It tells
// the streams where finer chunks are worth sending. Plain data without padding, and pure functions.
#pragma once

#include "server/world/stack.h"

// How far coarse cells move the outline of an edit.
typedef enum {
    OUTLINE_NONE,  // a wide surface that runs out into the land, and is drawn as well as that is
    OUTLINE_ROUGH, // a pit, a pool or a road, which gets the cells that it has most of
    OUTLINE_BUILT, // a free-standing thing, which gets every cell that it has any of
} OutlineKind;

enum {
    EXPOSURE_BANDS = 96, // of equal height: a row each, unless the world is taller than usual
};

// Of a square of stacks. All zeros if no edit shows.
typedef struct {
    uint32_t bands[EXPOSURE_BANDS / 32]; // a bit for each band with edits that show
    uint16_t length[3]; // of those edits along x, y and z, in metres, without the gaps
    // In metres, for each level whose cells are no wider than the square.
    uint16_t errors[LEVEL_COUNT];
    uint8_t outline;   // the worst OutlineKind
    uint8_t has_lamps; // of one stack, whether they show or not
} Exposure;

// All of the stack's rows must have been read.
Exposure exposure_of_stack(const Stack *stack);
// Of a square that is as wide as a chunk of `level`. Its quarters go by x, then z, and may be NULL.
Exposure exposure_of_quarters(const Exposure *const quarters[4], int level);
// For a chunk, from the exposure of the square that it stands in.
int exposure_error(const Exposure *exposure, ChunkPos pos);

// The rows that a chunk of any level spans.
RowRange rows_of_chunk(ChunkPos pos);
