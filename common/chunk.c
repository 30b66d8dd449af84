#include "common/chunk.h"

#include <string.h>

void chunk_fill(Chunk *chunk, Material material)
{
    memset(chunk->material, material, sizeof chunk->material);
    memset(chunk->shape, 0, sizeof chunk->shape);
}

static bool all_equal(const uint8_t *cells)
{
    return memcmp(cells, cells + 1, CHUNK_VOLUME - 1) == 0;
}

bool chunk_is_uniform(const Chunk *chunk)
{
    return all_equal(chunk->material) && chunk->shape[0] == 0 && all_equal(chunk->shape);
}
