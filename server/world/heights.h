// How high the solid cells of a chunk stand: enough to tell, without decoding it, where its surface
// lies and what it hides. Plain data.
#pragma once

#include "common/chunk.h"

enum {
    HEIGHT_PATCH_SIZE = 8, // columns along a patch's edge
    HEIGHT_PATCHES = CHUNK_SIZE / HEIGHT_PATCH_SIZE,
};

// A column's height is the top of its highest solid cell, in cells above the chunk's floor, or
// zero.
typedef struct {
    uint8_t lowest, highest;
    uint8_t patch_lowest[HEIGHT_PATCHES][HEIGHT_PATCHES]; // by z, then x
} Heights;

Heights heights_of_chunk(const Chunk *chunk);
Heights heights_of_material(Material material);
