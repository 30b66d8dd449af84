#include "tests/support/regions.h"
#include "server/formats/compression/compression.h"
#include "tests/support/schematics.h"

#include <lz4.h>
#include <string.h>
#include <xxhash.h>

enum {
    VOLUME = 4096,
    END_SECTION = 8,
    SECTOR = 4096,
    LZ4_BLOCK = 4096,
};

static const char *const names[BLOCK_COUNT] = {
    "air",       "stone",      "grass_block", "water",           "bricks",          "oak_leaves",
    "poppy",     "white_wool", "orange_wool", "magenta_wool",    "light_blue_wool", "yellow_wool",
    "lime_wool", "pink_wool",  "gray_wool",   "light_gray_wool", "cyan_wool",       "purple_wool",
    "blue_wool", "brown_wool", "green_wool",  "red_wool",        "black_wool"};

static void put_numbered(Buffer *tags, const uint32_t *blocks)
{
    static const uint8_t numbers[] = {0, 1, 2, 9, 45, 18, 38, 35};
    uint8_t ids[VOLUME], data[VOLUME / 2] = {0};
    for (int i = 0; i < VOLUME; i++) {
        uint32_t kind = MIN(blocks[i], BLOCK_WOOL);
        ids[i] = numbers[kind];
        data[i / 2] |= (uint8_t)((blocks[i] - kind) << i % 2 * 4);
    }
    nbt_put_contents(tags, "Blocks", NBT_BYTE_ARRAY, (Bytes){ids, sizeof ids});
    nbt_put_contents(tags, "Data", NBT_BYTE_ARRAY, (Bytes){data, sizeof data});
}

static void put_paletted(Buffer *tags, ChunkLayout layout, const uint32_t *blocks)
{
    bool modern = layout == LAYOUT_1_18;
    bool single = modern && memcmp(blocks, blocks + 1, (VOLUME - 1) * sizeof *blocks) == 0;
    if (modern)
        nbt_begin(tags, "block_states");
    put_palette(tags, modern ? "palette" : "Palette", single ? &names[blocks[0]] : names,
                single ? 1 : BLOCK_COUNT);
    if (!single)
        put_indexes(tags, modern ? "data" : "BlockStates", blocks, VOLUME, 5,
                    layout == LAYOUT_1_13);
    if (modern)
        nbt_end(tags);
}

void put_chunk_tags(Buffer *tags, ChunkLayout layout, const char *status, AnvilPos pos,
                    BlockAt *block_at)
{
    bool modern = layout == LAYOUT_1_18;
    int first = modern ? -4 : 0;
    nbt_begin(tags, "");
    if (!modern)
        nbt_begin(tags, "Level");
    nbt_put_list(tags, modern ? "sections" : "Sections", NBT_COMPOUND, END_SECTION - first + 1);
    nbt_put_integer(tags, "Y", NBT_BYTE, first - 1); // one that only light would be in
    nbt_end(tags);
    for (int section = END_SECTION - 1; section >= first; section--) {
        uint32_t blocks[VOLUME];
        for (int i = 0; i < VOLUME; i++)
            blocks[i] =
                block_at(pos.x * 16 + i % 16, section * 16 + i / 256, pos.z * 16 + i / 16 % 16);
        if (layout == LAYOUT_1_8)
            put_numbered(tags, blocks);
        else
            put_paletted(tags, layout, blocks);
        nbt_put_integer(tags, "Y", NBT_BYTE, section);
        nbt_end(tags);
    }
    if (layout != LAYOUT_1_8)
        nbt_put_string(tags, "Status", status);
    if (!modern)
        nbt_end(tags);
    nbt_end(tags);
}

static void put_lz4_block(Buffer *packed, Bytes plain)
{
    char block[LZ4_COMPRESSBOUND(LZ4_BLOCK)];
    int size = plain.size ? LZ4_compress_default((const char *)plain.data, block, (int)plain.size,
                                                 sizeof block)
                          : 0;
    uint32_t checksum = plain.size ? XXH32(plain.data, plain.size, 0x9747B28C) & 0x0FFFFFFF : 0;
    const uint32_t fields[] = {(uint32_t)size, (uint32_t)plain.size, checksum};
    buffer_printf(packed, "LZ4Block%c", plain.size ? 0x22 : 0x12);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        big_endian_put(packed, __builtin_bswap32(fields[i]), 4);
    buffer_append(packed, block, (size_t)size);
}

void pack_chunk(Bytes tags, Packing packing, Buffer *packed)
{
    if (packing == PACK_GZIP) {
        compression_gzip(tags, packed);
    } else if (packing == PACK_ZLIB) {
        compression_zlib(tags, packed);
    } else if (packing == PACK_NONE) {
        buffer_append(packed, tags.data, tags.size);
    } else {
        for (size_t at = 0; at < tags.size; at += LZ4_BLOCK)
            put_lz4_block(packed, (Bytes){tags.data + at, MIN(LZ4_BLOCK, tags.size - at)});
        put_lz4_block(packed, (Bytes){0});
    }
}

static void pad_to(Buffer *file, size_t size)
{
    size_t missing = size - MIN(size, file->count);
    memset(buffer_extend(file, missing), 0, missing);
}

void put_region_chunk(Buffer *region, AnvilPos pos, int method, Bytes packed)
{
    pad_to(region, 2 * SECTOR);
    size_t first = region->count / SECTOR, count = (packed.size + 5 + SECTOR - 1) / SECTOR;
    big_endian_put(region, packed.size + 1, 4);
    big_endian_put(region, (uint64_t)method, 1);
    buffer_append(region, packed.data, packed.size);
    pad_to(region, (first + count) * SECTOR);
    const uint8_t place[] = {(uint8_t)(first >> 16), (uint8_t)(first >> 8), (uint8_t)first,
                             (uint8_t)count};
    memcpy(&region->items[((pos.z & 31) * 32 + (pos.x & 31)) * 4], place, sizeof place);
}
