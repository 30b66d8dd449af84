// Writes Minecraft's region files, for the tests and the fuzzer's seeds. Positions are Minecraft's.
#pragma once

#include "server/formats/anvil/region.h"

typedef enum {
    LAYOUT_1_8,  // numbered blocks
    LAYOUT_1_13, // palettes, whose indexes span longs
    LAYOUT_1_16, // and do not
    LAYOUT_1_18, // no Level, and down to y = -64
    LAYOUT_COUNT,
} ChunkLayout;

// As a region file numbers them.
typedef enum {
    PACK_GZIP = 1,
    PACK_ZLIB,
    PACK_NONE,
    PACK_LZ4,
} Packing;

// What a test's world may be made of. Wool is in 16 colours from BLOCK_WOOL.
typedef enum {
    BLOCK_AIR,
    BLOCK_STONE,
    BLOCK_GRASS,
    BLOCK_WATER,
    BLOCK_BRICKS,
    BLOCK_LEAVES,
    BLOCK_POPPY,
    BLOCK_WOOL,
    BLOCK_COUNT = BLOCK_WOOL + 16,
} TestBlock;

typedef TestBlock BlockAt(int x, int y, int z);

// Appends a chunk's tags, up to y = 127. Layouts before 1.13 have no status.
void put_chunk_tags(Buffer *tags, ChunkLayout layout, const char *status, AnvilPos pos,
                    BlockAt *block_at);
void pack_chunk(Bytes tags, Packing packing, Buffer *packed);
// Adds a chunk to a region's file, which may start empty.
void put_region_chunk(Buffer *region, AnvilPos pos, int method, Bytes packed);
