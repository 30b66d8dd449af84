#include "tests/support/schematics.h"
#include "server/formats/compression/compression.h"

#include <string.h>

enum {
    WIDTH = 6,
    HEIGHT = 5,
    LENGTH = 7,
    VOLUME = WIDTH * HEIGHT * LENGTH,
    KINDS = 6,
    SPONGE_FIRST_INDEX = 125, // so that some take two bytes
};

static const char *const states[KINDS] = {"minecraft:air",   "minecraft:ladder",
                                          "minecraft:stone", "minecraft:red_wool",
                                          "minecraft:glass", "minecraft:glowstone"};
static const char *const nodes[KINDS] = {"air",      "default:ladder_wood", "default:stone",
                                         "wool:red", "default:glass",       "default:meselamp"};
static const uint8_t ids[KINDS] = {0, 65, 1, 35, 20, 89}, data[KINDS] = {0, 2, 0, 14, 0, 0};

static uint32_t kind_at(int x, int y, int z)
{
    static const int places[KINDS][3] = {{0},       {1, 1, 2}, {2, 1, 2},
                                         {4, 1, 2}, {2, 3, 2}, {2, 1, 5}};
    for (uint32_t kind = 1; kind < KINDS; kind++) {
        if (places[kind][0] == x && places[kind][1] == y && places[kind][2] == z)
            return kind;
    }
    return 0;
}

static uint32_t kind_of_index(int i)
{
    return kind_at(i % WIDTH, i / WIDTH / LENGTH, i / WIDTH % LENGTH);
}

void put_indexes(Buffer *out, const char *name, const uint32_t *values, size_t count, int bits,
                 bool spans)
{
    Buffer longs = {0};
    size_t bit = 0;
    for (size_t i = 0; i < count; i++) {
        if (!spans && bit % 64 + bits > 64)
            bit += 64 - bit % 64;
        for (int place = 0; place < bits; place++, bit++) {
            if (bit / 8 >= longs.count)
                big_endian_put(&longs, 0, 8);
            longs.items[bit / 8 ^ 7] |= (uint8_t)((values[i] >> place & 1) << bit % 8);
        }
    }
    nbt_put_contents(out, name, NBT_LONG_ARRAY, buffer_bytes(&longs));
    ARRAY_FREE(&longs);
}

void put_palette(Buffer *out, const char *name, const char *const *blocks, size_t count)
{
    nbt_put_list(out, name, NBT_COMPOUND, count);
    for (size_t i = 0; i < count; i++) {
        nbt_put_string(out, "Name", blocks[i]);
        nbt_end(out);
    }
}

static void put_size(Buffer *out)
{
    nbt_put_integer(out, "Width", NBT_SHORT, WIDTH);
    nbt_put_integer(out, "Height", NBT_SHORT, HEIGHT);
    nbt_put_integer(out, "Length", NBT_SHORT, LENGTH);
}

static void put_sponge(Buffer *out, int version)
{
    if (version == 3)
        nbt_begin(out, "");
    nbt_begin(out, "Schematic");
    nbt_put_integer(out, "Version", NBT_INT, version);
    put_size(out);
    if (version == 3)
        nbt_begin(out, "Blocks");
    nbt_begin(out, "Palette");
    for (int kind = KINDS - 1; kind >= 0; kind--)
        nbt_put_integer(out, states[kind], NBT_INT, SPONGE_FIRST_INDEX + kind);
    nbt_end(out);
    Buffer indexes = {0};
    for (int i = 0; i < VOLUME; i++) {
        uint32_t index = SPONGE_FIRST_INDEX + kind_of_index(i);
        ARRAY_PUSH(&indexes, (uint8_t)index);
        if (index >= 128)
            ARRAY_PUSH(&indexes, 1);
    }
    nbt_put_contents(out, version == 3 ? "Data" : "BlockData", NBT_BYTE_ARRAY,
                     buffer_bytes(&indexes));
    ARRAY_FREE(&indexes);
    for (int open = version == 3 ? 3 : 1; open > 0; open--)
        nbt_end(out);
}

static void put_mcedit(Buffer *out)
{
    uint8_t all_ids[VOLUME], all_data[VOLUME];
    for (int i = 0; i < VOLUME; i++) {
        all_ids[i] = ids[kind_of_index(i)];
        all_data[i] = data[kind_of_index(i)];
    }
    nbt_begin(out, "Schematic");
    put_size(out);
    nbt_put_string(out, "Materials", "Alpha");
    nbt_put_contents(out, "Blocks", NBT_BYTE_ARRAY, (Bytes){all_ids, VOLUME});
    nbt_put_contents(out, "Data", NBT_BYTE_ARRAY, (Bytes){all_data, VOLUME});
    nbt_end(out);
}

static void put_triple(Buffer *out, const char *name, int x, int y, int z)
{
    nbt_begin(out, name);
    nbt_put_integer(out, "x", NBT_INT, x);
    nbt_put_integer(out, "y", NBT_INT, y);
    nbt_put_integer(out, "z", NBT_INT, z);
    nbt_end(out);
}

// The two lowest layers are a region of negative size, and the rest another.
static void put_litematic(Buffer *out)
{
    uint32_t kinds[VOLUME];
    for (int i = 0; i < VOLUME; i++)
        kinds[i] = kind_of_index(i);
    size_t lower = 2 * WIDTH * LENGTH;
    nbt_begin(out, "");
    nbt_begin(out, "Regions");
    nbt_begin(out, "lower");
    put_triple(out, "Position", WIDTH - 1, 1, LENGTH - 1);
    put_triple(out, "Size", -WIDTH, -2, -LENGTH);
    put_palette(out, "BlockStatePalette", states, KINDS);
    put_indexes(out, "BlockStates", kinds, lower, 3, true);
    nbt_end(out);
    nbt_begin(out, "upper");
    put_triple(out, "Position", 0, 2, 0);
    put_triple(out, "Size", WIDTH, HEIGHT - 2, LENGTH);
    put_palette(out, "BlockStatePalette", states, KINDS);
    put_indexes(out, "BlockStates", kinds + lower, VOLUME - lower, 3, true);
    for (int open = 3; open > 0; open--)
        nbt_end(out);
}

static void put_mts(Buffer *out)
{
    static const int always = 0x7F;
    buffer_printf(out, "MTSM");
    const int header[] = {4, WIDTH, HEIGHT, LENGTH};
    for (size_t i = 0; i < COUNT_OF(header); i++)
        big_endian_put(out, header[i], 2);
    memset(buffer_extend(out, HEIGHT), always, HEIGHT);
    big_endian_put(out, KINDS, 2);
    for (int kind = 0; kind < KINDS; kind++)
        nbt_put_string(out, NULL, nodes[kind]);
    Buffer body = {0};
    for (int i = 0; i < VOLUME; i++) {
        int north = i / WIDTH / HEIGHT;
        big_endian_put(&body, kind_at(i % WIDTH, i / WIDTH % HEIGHT, LENGTH - 1 - north), 2);
    }
    memset(buffer_extend(&body, VOLUME), always, VOLUME);
    memset(buffer_extend(&body, VOLUME), 0, VOLUME);
    compression_zlib(buffer_bytes(&body), out);
    ARRAY_FREE(&body);
}

void schematic_sample(SampleFormat format, Buffer *file)
{
    if (format == SAMPLE_MTS)
        put_mts(file);
    else if (format == SAMPLE_LITEMATIC)
        put_litematic(file);
    else if (format == SAMPLE_MCEDIT)
        put_mcedit(file);
    else
        put_sponge(file, (int)format - SAMPLE_SPONGE_1 + 1);
}
