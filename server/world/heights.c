#include "server/world/heights.h"

#include <string.h>

// Eight cells are read at a time, and any bit here makes one of them solid.
#define SOLID_BITS UINT64_C(0xFEFEFEFEFEFEFEFE)
_Static_assert(MATERIAL_AIR == 0 && MATERIAL_WATER == 1, "all other materials are solid");

static int column_height(const Material *column)
{
    for (int top = CHUNK_SIZE; top > 0; top -= (int)sizeof(uint64_t)) {
        uint64_t cells;
        memcpy(&cells, column + top - sizeof cells, sizeof cells);
        if (cells & SOLID_BITS)
            return top - __builtin_clzll(cells & SOLID_BITS) / 8;
    }
    return 0;
}

Heights heights_of_chunk(const Chunk *chunk)
{
    Heights heights = {.lowest = CHUNK_SIZE};
    memset(heights.patch_lowest, CHUNK_SIZE, sizeof heights.patch_lowest);
    for (int z = 0; z < CHUNK_SIZE; z++) {
        for (int x = 0; x < CHUNK_SIZE; x++) {
            uint8_t height = (uint8_t)column_height(&chunk->material[cell_index(x, 0, z)]);
            uint8_t *patch = &heights.patch_lowest[z / HEIGHT_PATCH_SIZE][x / HEIGHT_PATCH_SIZE];
            *patch = MIN(*patch, height);
            heights.lowest = MIN(heights.lowest, height);
            heights.highest = MAX(heights.highest, height);
        }
    }
    return heights;
}

Heights heights_of_material(Material material)
{
    Heights heights;
    memset(&heights, material_is_solid(material) ? CHUNK_SIZE : 0, sizeof heights);
    return heights;
}
