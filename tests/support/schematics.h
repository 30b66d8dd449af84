// Writes one small build in each format of schematic, for the tests and the fuzzer's seeds.
#pragma once

#include "server/formats/nbt/nbt.h"

typedef enum {
    SAMPLE_SPONGE_1,
    SAMPLE_SPONGE_2,
    SAMPLE_SPONGE_3,
    SAMPLE_MCEDIT,
    SAMPLE_LITEMATIC,
    SAMPLE_MTS,
    SAMPLE_FORMAT_COUNT,
} SampleFormat;

// Within a margin of air there is a ladder, which we leave out. From it, stone is at (1, 0, 0),
// red wool at (3, 0, 0), glass at (1, 2, 0) and a lamp at (1, 0, 3). Tags are not compressed.
void schematic_sample(SampleFormat format, Buffer *file);

// A long array of packed indexes, written a bit at a time.
void put_indexes(Buffer *out, const char *name, const uint32_t *values, size_t count, int bits,
                 bool spans);
// A list of compounds that each have a Name.
void put_palette(Buffer *out, const char *name, const char *const *blocks, size_t count);
