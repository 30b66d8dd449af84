#include "server/savetool/composer.h"

Composer *composer_create(const Generator *generator)
{
    Composer *composer = NEW(Composer);
    composer->sampler = sampler_create(generator);
    composer->codec = overrides_codec_create();
    return composer;
}

void composer_destroy(Composer *composer)
{
    sampler_destroy(composer->sampler);
    overrides_codec_destroy(composer->codec);
    free(composer);
}

bool composer_load(Composer *composer, ChunkPos pos, const Blob *overrides)
{
    Material uniform;
    if (!overrides && sampler_uniform(composer->sampler, pos, &uniform) && uniform == MATERIAL_AIR)
        return false;
    sampler_chunk(composer->sampler, pos, &composer->chunk);
    if (overrides)
        overrides_apply(composer->codec, blob_bytes(overrides), &composer->chunk);
    return true;
}
