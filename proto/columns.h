// The form of a chunk that compresses well, before zstd: each column is a ground height and three
// patterns of runs, and most columns only say "as my neighbour". Only the codec uses this.
#pragma once

#include "common/bytes.h"
#include "common/chunk.h"

enum {
    COLUMNS_MAX_SIZE = 128 * KIB, // no chunk needs more
};

// The sections follow one another in this order. Each has statistics of its own.
enum {
    SECTION_MODES,
    SECTION_HEIGHTS,
    SECTION_REFERENCES,
    SECTION_PATTERNS,
    SECTION_COUNT,
};

// Replaces the sections' contents.
void columns_pack(const Chunk *chunk, Buffer sections[SECTION_COUNT]);
// From the sections joined. Safe on any bytes; on false the chunk holds nothing of use.
bool columns_unpack(Bytes packed, Chunk *chunk);
