#include "server/savetool/chunk_loader.h"

ChunkLoader *chunk_loader_create(const BaseLand *base_land, Slice slice)
{
    ChunkLoader *loader = NEW(ChunkLoader);
    loader->sampler = sampler_create(base_land);
    sampler_set_slice(loader->sampler, slice);
    loader->codec = overrides_codec_create();
    return loader;
}

void chunk_loader_destroy(ChunkLoader *loader)
{
    sampler_destroy(loader->sampler);
    overrides_codec_destroy(loader->codec);
    free(loader);
}

bool chunk_loader_load(ChunkLoader *loader, ChunkPos pos, const Blob *overrides)
{
    Material uniform;
    if (!overrides && sampler_uniform(loader->sampler, pos, &uniform) && uniform == MATERIAL_AIR)
        return false;
    sampler_chunk(loader->sampler, pos, &loader->chunk);
    if (overrides)
        overrides_apply(loader->codec, blob_bytes(overrides), &loader->chunk);
    return true;
}
