#include "server/gen/generator.h"

#include "common/memory.h"
#include "common/random.h"

#include <math.h>

struct Generator {
    GeneratorDesc desc;
};

struct Sampler {
    const Generator *generator;
    ChunkPos pos;
    int32_t low, high;
    Surface columns[CHUNK_AREA];
};

static float corner(uint64_t seed, int32_t x, int32_t z)
{
    uint64_t hash = random_mix(seed + ((uint64_t)x << 32) + (uint32_t)z);
    return (float)(hash >> 40) * 0x1p-23F - 1;
}

static float noise(uint64_t seed, int32_t x, int32_t z, int shift)
{
    int32_t cx = x >> shift, cz = z >> shift, mask = (1 << shift) - 1;
    float u = (float)(x & mask) / (float)(mask + 1), v = (float)(z & mask) / (float)(mask + 1);
    u = u * u * (3 - 2 * u);
    v = v * v * (3 - 2 * v);
    seed = random_mix(seed + shift);
    float north = corner(seed, cx, cz) * (1 - u) + corner(seed, cx + 1, cz) * u;
    float south = corner(seed, cx, cz + 1) * (1 - u) + corner(seed, cx + 1, cz + 1) * u;
    return north * (1 - v) + south * v;
}

static Surface surface_at(const Generator *generator, int32_t x, int32_t z)
{
    uint64_t seed = random_mix(generator->desc.seed);
    float land = noise(seed, x, z, 16) + noise(seed, x, z, 13) / 2;
    float range = CLAMP(land + noise(seed + 1, x, z, 13), 0, 1);
    float height = land * 120;
    for (int shift = 11; shift > 4; shift--) {
        float value = noise(seed, x, z, shift);
        height += (value / 50 + range * range * (1 - fabsf(value)) * 0.35F) * (float)(1 << shift);
    }
    Material material = height < 3      ? MATERIAL_SAND
                        : height < 600  ? MATERIAL_GRASS
                        : height < 1000 ? MATERIAL_STONE
                                        : MATERIAL_SNOW;
    return (Surface){(int32_t)floorf(height), material, height < 0 ? MATERIAL_WATER : material};
}

Generator *generator_create(const GeneratorDesc *desc, Error *error)
{
    if (desc->version != GENERATOR_VERSION) {
        error_set(error, "the world needs generator version %d, and this build has only %d",
                  desc->version, GENERATOR_VERSION);
        return NULL;
    }
    Generator *generator = NEW(Generator);
    generator->desc = *desc;
    return generator;
}

void generator_destroy(Generator *generator)
{
    free(generator);
}

const char *generator_code_path(const Generator *generator)
{
    (void)generator;
    return "scalar";
}

Spawn generator_find_spawn(const Generator *generator)
{
    Random random = {(uint64_t)generator->desc.seed};
    for (;;) {
        int32_t x = random_between(&random, -200000, 200000);
        int32_t z = random_between(&random, -200000, 200000);
        int32_t height = surface_at(generator, x, z).height;
        if (height > 60 && height < 300 && surface_at(generator, x, z - 5000).height > 800)
            return (Spawn){{x + 0.5, height, z + 0.5}, 0};
    }
}

Sampler *sampler_create(const Generator *generator)
{
    Sampler *sampler = NEW(Sampler);
    sampler->generator = generator;
    sampler->pos.level = -1;
    return sampler;
}

void sampler_destroy(Sampler *sampler)
{
    free(sampler);
}

static void survey(Sampler *sampler, ChunkPos pos)
{
    pos.y = 0;
    if (sampler->pos.level >= 0 && chunk_key(pos) == chunk_key(sampler->pos))
        return;
    sampler->pos = pos;
    sampler->low = WORLD_END_Y;
    sampler->high = WORLD_MIN_Y;
    int32_t half = (1 << pos.level) / 2;
    for (int i = 0; i < CHUNK_AREA; i++) {
        VoxelPos voxel = chunk_voxel_at(pos, i * CHUNK_SIZE);
        sampler->columns[i] = surface_at(sampler->generator, voxel.x + half, voxel.z + half);
        sampler->low = MIN(sampler->low, sampler->columns[i].height);
        sampler->high = MAX(sampler->high, sampler->columns[i].height);
    }
}

static Cell cell_at(Surface surface, int32_t y, int level)
{
    int32_t top = (surface.height * FILL_STEPS + (1 << level) / 2) >> level;
    top = surface.height < SEA_LEVEL ? MIN(top, -1) : top;
    int32_t depth = top - y * FILL_STEPS;
    return cell_make(depth > 3 * FILL_STEPS ? MATERIAL_STONE : surface.material,
                     CLAMP(depth, 0, FILL_STEPS), y < SEA_LEVEL);
}

bool sampler_uniform(Sampler *sampler, ChunkPos pos, Material *material)
{
    survey(sampler, pos);
    int32_t bottom = chunk_origin(pos).y;
    if (bottom >= sampler->high) {
        *material = cell_make(MATERIAL_STONE, 0, bottom < SEA_LEVEL).material;
        return true;
    }
    *material = MATERIAL_STONE;
    return bottom + chunk_width(pos.level) + (4 << pos.level) <= sampler->low;
}

void sampler_chunk(Sampler *sampler, ChunkPos pos, Chunk *chunk)
{
    survey(sampler, pos);
    for (int i = 0; i < CHUNK_VOLUME; i++) {
        int32_t y = pos.y * CHUNK_SIZE + i % CHUNK_SIZE;
        chunk_set_cell(chunk, i, cell_at(sampler->columns[i / CHUNK_SIZE], y, pos.level));
    }
}

Material sampler_voxel(Sampler *sampler, VoxelPos voxel)
{
    return cell_at(sampler_surface(sampler, voxel.x, voxel.z), voxel.y, 0).material;
}

Surface sampler_surface(Sampler *sampler, int32_t x, int32_t z)
{
    return surface_at(sampler->generator, x, z);
}
