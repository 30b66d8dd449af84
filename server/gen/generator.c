#include "server/gen/generator.h"

#include "common/memory.h"
#include "server/gen/spawn.h"
#include "server/gen/tile_sampler.h"

struct Generator {
    BaseLand base_land;
    GeneratorDesc desc;
    Land land;
};

static void destroy(BaseLand *base_land)
{
    generator_destroy(CONTAINER_OF(base_land, Generator, base_land));
}

static Sampler *create_sampler(const BaseLand *base_land)
{
    const Generator *generator = CONTAINER_OF(base_land, const Generator, base_land);
    TileSampler *sampler = NEW(TileSampler);
    sampler->land = &generator->land;
    sampler->desc = &generator->desc;
    return &sampler->base;
}

static void destroy_sampler(Sampler *base)
{
    TileSampler *sampler = CONTAINER_OF(base, TileSampler, base);
    tile_sampler_free(sampler);
    free(sampler);
}

static const LandKind generated = {
    .destroy = destroy,
    .create_sampler = create_sampler,
    .destroy_sampler = destroy_sampler,
    .uniform = tile_sampler_uniform,
    .chunk = tile_sampler_chunk,
    .columns = tile_sampler_columns,
    .surfaces = tile_sampler_surfaces,
    .top = tile_sampler_top,
};

static uint64_t fingerprint_of(const GeneratorDesc *desc)
{
    uint64_t hash = random_mix(random_mix((uint64_t)desc->seed) + (uint64_t)desc->version);
    for (const KeepOutZone *zone = desc->zones; zone < desc->zones + desc->zone_count; zone++) {
        hash = random_mix(hash + ((uint64_t)(uint32_t)zone->x << 32 | (uint32_t)zone->z));
        hash = random_mix(hash + (uint32_t)zone->radius);
    }
    return hash;
}

Generator *generator_create(const GeneratorDesc *desc, Error *error)
{
    if (desc->version != GENERATOR_VERSION) {
        error_set(error, "the world needs generator version %d, and this build has only %d",
                  desc->version, GENERATOR_VERSION);
        return NULL;
    }
    if (desc->zone_count < 0 || desc->zone_count > GENERATOR_MAX_ZONES) {
        error_set(error, "a world has at most %d keep-out zones, not %d", GENERATOR_MAX_ZONES,
                  desc->zone_count);
        return NULL;
    }
    Generator *generator = NEW(Generator);
    generator->base_land = (BaseLand){&generated, fingerprint_of(desc)};
    generator->desc = *desc;
    land_init(&generator->land, desc->seed);
    return generator;
}

void generator_destroy(Generator *generator)
{
    if (!generator)
        return;
    land_free(&generator->land);
    free(generator);
}

const BaseLand *generator_base_land(const Generator *generator)
{
    return &generator->base_land;
}

BaseLand *generator_create_base_land(const GeneratorDesc *desc, Error *error)
{
    Generator *generator = generator_create(desc, error);
    return generator ? &generator->base_land : NULL;
}

const char *generator_code_path(void)
{
    return land_choose_kernel()->name;
}

const Land *generator_land(const Generator *generator)
{
    return &generator->land;
}

Spawn generator_find_spawn(const Generator *generator)
{
    return spawn_find(&generator->land);
}
