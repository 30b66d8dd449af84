// The .vox reader. Whatever it accepts must lie where it was asked to, and survive being rewritten.
#include "server/vox/vox.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static const VoxelPos corner = {-40, -40, -40};

void fuzz_start(void)
{
    Stencil stencil = {0};
    Buffer file = {0};
    stencil_add(&stencil, (VoxelPos){0, 0, 0}, MATERIAL_BRICK);
    stencil_add(&stencil, (VoxelPos){3, 1, 2}, MATERIAL_WATER);
    stencil_add(&stencil, (VoxelPos){300, 2, 1}, MATERIAL_FIRST_COLOUR);
    vox_write(&stencil, &file);
    fuzz_add_seed(buffer_bytes(&file));
    // The writer never turns a model, so make one of its translations a rotation.
    char *key = memmem(file.items, file.count, "_t", 2);
    key[1] = 'r';
    fuzz_add_seed(buffer_bytes(&file));
    ARRAY_FREE(&file);
    stencil_free(&stencil);
}

void fuzz_one(Bytes input)
{
    Stencil first = {0};
    Stencil second = {0};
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
    stencil_free(&first);
    stencil_free(&second);
}
