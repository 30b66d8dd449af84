// The .vox reader. Whatever it accepts must lie where it was asked to, and survive being rewritten.
#include "server/formats/vox/vox.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static const VoxelPos corner = {-40, -40, -40};

void fuzz_start(void)
{
    VoxelSet voxels = {0};
    Buffer file = {0};
    voxel_set_add(&voxels, (VoxelPos){0, 0, 0}, MATERIAL_BRICK);
    voxel_set_add(&voxels, (VoxelPos){3, 1, 2}, MATERIAL_WATER);
    voxel_set_add(&voxels, (VoxelPos){300, 2, 1}, MATERIAL_FIRST_COLOUR);
    vox_write(&voxels, &file);
    fuzz_add_seed(buffer_bytes(&file));
    // The writer never turns a model, so make one of its translations a rotation.
    char *key = memmem(file.items, file.count, "_t", 2);
    key[1] = 'r';
    fuzz_add_seed(buffer_bytes(&file));
    ARRAY_FREE(&file);
    voxel_set_free(&voxels);
}

void fuzz_one(Bytes input)
{
    VoxelSet first = {0};
    VoxelSet second = {0};
    Buffer file = {0};
    Error error;
    if (vox_read(input, corner, &first, &error)) {
        FUZZ_REQUIRE(box_in_world(first.box) &&
                     memcmp(&first.box.min, &corner, sizeof corner) == 0);
        vox_write(&first, &file);
        FUZZ_REQUIRE(vox_read(buffer_bytes(&file), corner, &second, &error));
        FUZZ_REQUIRE(memcmp(&first.box, &second.box, sizeof first.box) == 0);
    }
    ARRAY_FREE(&file);
    voxel_set_free(&first);
    voxel_set_free(&second);
}
