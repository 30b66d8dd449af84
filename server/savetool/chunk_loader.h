// Puts a chunk together from the generated land and its saved edits.
#pragma once

#include "server/land/base_land.h"
#include "server/store/overrides.h"

// One thread's working memory. Its creator destroys it, before the generator.
typedef struct {
    Sampler *sampler;
    OverridesCodec *codec;
    Chunk chunk;
} ChunkLoader;

ChunkLoader *chunk_loader_create(const BaseLand *base_land, Slice slice);
void chunk_loader_destroy(ChunkLoader *loader);

// Fills in `chunk`, unless it can tell at once that there is only air: then it returns false. The
// overrides must be sound, or NULL.
bool chunk_loader_load(ChunkLoader *loader, ChunkPos pos, const Blob *overrides);
