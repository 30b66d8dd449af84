// The readers of schematics, NBT among them. What they accept must survive being rewritten.
#include "server/formats/schematic/schematic.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/schematics.h"

enum {
    MAX_REWRITTEN_VOLUME = 1 << 16,
};

static const VoxelPos corner = {-40, -40, -40};
static const BlockTable table;

void fuzz_start(void)
{
    for (int format = 0; format < SAMPLE_FORMAT_COUNT; format++) {
        Buffer file = {0};
        schematic_sample((SampleFormat)format, &file);
        fuzz_add_seed(buffer_bytes(&file));
        ARRAY_FREE(&file);
    }
}

void fuzz_one(Bytes input)
{
    VoxelSet first = {0}, second = {0};
    Buffer file = {0};
    Error error;
    if (schematic_read(input, &table, corner, &first, &error)) {
        FUZZ_REQUIRE(box_in_world(first.box) && first.box.min.x >= corner.x &&
                     first.box.min.y >= corner.y && first.box.min.z >= corner.z);
        if (box_volume(first.box) <= MAX_REWRITTEN_VOLUME) {
            FUZZ_REQUIRE(schematic_write(&first, &file, &error));
            FUZZ_REQUIRE(
                schematic_read(buffer_bytes(&file), &table, first.box.min, &second, &error));
            FUZZ_REQUIRE(memcmp(&first.box, &second.box, sizeof first.box) == 0);
        }
    }
    ARRAY_FREE(&file);
    voxel_set_free(&first);
    voxel_set_free(&second);
}
