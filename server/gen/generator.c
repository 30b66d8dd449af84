#include "server/gen/generator.h"

#include "common/memory.h"
#include "server/gen/ground.h"
#include "server/gen/spawn.h"

enum {
    // A sampler's tiles are a square, so that neighbours of one level never displace each other.
    TILES_ACROSS = 8,
    SURFACE_BATCH = 256,
};

struct Generator {
    GeneratorDesc desc;
    Land land;
};

struct Sampler {
    const Generator *generator;
    Slice slice;
    Tile *tiles[TILES_ACROSS * TILES_ACROSS]; // NULL until first needed
    Tile partial;
    bool holds_voxels;
    ChunkPos voxels_pos;
    Chunk voxels; // the chunk of the last voxel asked for
};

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

const char *generator_code_path(const Generator *generator)
{
    return generator->land.kernel->name;
}

uint64_t generator_fingerprint(const Generator *generator)
{
    const GeneratorDesc *desc = &generator->desc;
    uint64_t hash = random_mix(random_mix((uint64_t)desc->seed) + (uint64_t)desc->version);
    for (const KeepOutZone *zone = desc->zones; zone < desc->zones + desc->zone_count; zone++) {
        hash = random_mix(hash + ((uint64_t)(uint32_t)zone->x << 32 | (uint32_t)zone->z));
        hash = random_mix(hash + (uint32_t)zone->radius);
    }
    return hash;
}

const Land *generator_land(const Generator *generator)
{
    return &generator->land;
}

Spawn generator_find_spawn(const Generator *generator)
{
    return spawn_find(&generator->land);
}

Sampler *sampler_create(const Generator *generator)
{
    Sampler *sampler = NEW(Sampler);
    sampler->generator = generator;
    return sampler;
}

void sampler_destroy(Sampler *sampler)
{
    if (!sampler)
        return;
    for (size_t i = 0; i < COUNT_OF(sampler->tiles); i++)
        free(sampler->tiles[i]);
    free(sampler);
}

void sampler_set_slice(Sampler *sampler, Slice slice)
{
    sampler->holds_voxels &= slice_equal(slice, sampler->slice);
    sampler->slice = slice;
}

// Each slice starts at its own corner of the square, so that one place in several keeps them all.
static Tile **slot_of(Sampler *sampler, ChunkPos pos)
{
    uint64_t start = random_mix(slice_key(slice_at_level(sampler->slice, pos.level)));
    uint64_t x = (start + pos.x) % TILES_ACROSS;
    uint64_t z = (start / TILES_ACROSS + pos.z + pos.level * 3U) % TILES_ACROSS;
    return &sampler->tiles[z * TILES_ACROSS + x];
}

static bool is_tile_of(const Sampler *sampler, const Tile *tile, ChunkPos pos)
{
    pos.y = 0;
    return tile && chunk_key(tile->pos) == chunk_key(pos) &&
           slice_equal(tile->slice, slice_at_level(sampler->slice, pos.level));
}

static const Tile *tile_of(Sampler *sampler, ChunkPos pos)
{
    Tile **slot = slot_of(sampler, pos);
    if (is_tile_of(sampler, *slot, pos))
        return *slot;
    if (!*slot)
        *slot = NEW(Tile);
    tile_sample(*slot, &sampler->generator->land, &sampler->generator->desc, sampler->slice, pos,
                NULL);
    return *slot;
}

static bool outside_bounds(ChunkPos pos, int32_t bottom, int32_t top, Material *material)
{
    VoxelBox box = chunk_box(pos);
    if (box.max.y < bottom)
        *material = MATERIAL_STONE;
    else if (box.min.y >= top)
        *material = open_material(pos.y);
    else
        return false;
    return true;
}

bool sampler_uniform(Sampler *sampler, ChunkPos pos, Material *material)
{
    if (outside_bounds(pos, WORLD_MIN_Y, WORLD_END_Y, material))
        return true;
    const Tile *tile = tile_of(sampler, pos);
    return outside_bounds(pos, tile->bottom, tile->top, material);
}

void sampler_chunk(Sampler *sampler, ChunkPos pos, Chunk *chunk)
{
    Material material;
    if (sampler_uniform(sampler, pos, &material))
        chunk_fill(chunk, material);
    else
        tile_paint(tile_of(sampler, pos), pos.y, chunk);
}

void sampler_columns(Sampler *sampler, ChunkPos pos, const ColumnSet *columns, Chunk *chunk)
{
    int count = 0;
    for (int z = 0; z < CHUNK_SIZE; z++)
        count += __builtin_popcount(columns->rows[z]);
    // A whole tile is kept for the chunks above and below, so it pays for most of one.
    if (count > CHUNK_AREA / 4 || is_tile_of(sampler, *slot_of(sampler, pos), pos)) {
        sampler_chunk(sampler, pos, chunk);
        return;
    }
    tile_sample(&sampler->partial, &sampler->generator->land, &sampler->generator->desc,
                sampler->slice, pos, columns);
    tile_paint(&sampler->partial, pos.y, chunk);
}

Material sampler_voxel(Sampler *sampler, VoxelPos voxel)
{
    ChunkPos pos = chunk_of_voxel(voxel, 0);
    if (!sampler->holds_voxels || chunk_key(pos) != chunk_key(sampler->voxels_pos)) {
        sampler_chunk(sampler, pos, &sampler->voxels);
        sampler->voxels_pos = pos;
        sampler->holds_voxels = true;
    }
    return sampler->voxels.material[cell_index_of_voxel(voxel, 0)];
}

static Surface surface_of(const Column *column)
{
    Surface surface = {column->height, column->material, column->material};
    if (column->height < SEA_LEVEL)
        surface.from_above = MATERIAL_WATER;
    else if (column_is_wooded(column))
        surface.from_above = species_info[column->species].leaves;
    return surface;
}

void sampler_surfaces(Sampler *sampler, int count, const int32_t *x, const int32_t *z,
                      Surface *surfaces)
{
    Column columns[SURFACE_BATCH];
    for (int done = 0; done < count; done += SURFACE_BATCH) {
        int batch = MIN(count - done, SURFACE_BATCH);
        land_slice_columns(&sampler->generator->land, sampler->slice, batch, x + done, z + done,
                           columns);
        for (int i = 0; i < batch; i++)
            surfaces[done + i] = surface_of(&columns[i]);
    }
}

Surface sampler_surface(Sampler *sampler, int32_t x, int32_t z)
{
    Surface surface;
    sampler_surfaces(sampler, 1, &x, &z, &surface);
    return surface;
}
