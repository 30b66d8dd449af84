// A chunk of Minecraft's Java Edition, in any layout from 1.8 to 1.21, as our materials. Positions
// are Minecraft's. Any thread may call these.
#pragma once

#include "server/formats/blocks/census.h"

enum {
    ANVIL_SHIFT = 4,
    ANVIL_SIZE = 1 << ANVIL_SHIFT, // blocks along a chunk's side, and a section's height
    ANVIL_AREA = ANVIL_SIZE * ANVIL_SIZE,
    // Sections beyond these, which only data packs make, are left out.
    ANVIL_FIRST_SECTION = -58,
    ANVIL_END_SECTION = 124,
    ANVIL_MIN_Y = ANVIL_FIRST_SECTION * ANVIL_SIZE,
    ANVIL_END_Y = ANVIL_END_SECTION * ANVIL_SIZE,
    ANVIL_SEA_LEVEL = 63, // the top face of its sea
};

typedef enum {
    ANVIL_ABSENT,
    ANVIL_UNFINISHED, // Minecraft had only begun to generate it
    ANVIL_DAMAGED,
    ANVIL_FINISHED,
} AnvilState;

// Large: keep it off the stack.
typedef struct {
    int bottom, top; // the world's floor, and a height from which all is air
    Material layers[ANVIL_END_Y - ANVIL_MIN_Y][ANVIL_AREA]; // right between those; x is fastest
} AnvilChunk;

static inline const Material *anvil_layer(const AnvilChunk *chunk, int y)
{
    return chunk->layers[y - ANVIL_MIN_Y];
}

// Safe on any bytes. It counts blocks that were left out or not known, and sets the error if the
// chunk is damaged.
AnvilState anvil_chunk_decode(Bytes tags, BlockCensus *census, AnvilChunk *chunk, Error *error);
