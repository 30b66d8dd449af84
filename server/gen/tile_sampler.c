#include "server/gen/tile_sampler.h"

#include "common/world_height.h"
#include "server/gen/ground.h"

enum {
    SURFACE_BATCH = 256,
};

void tile_sampler_free(TileSampler *sampler)
{
    for (size_t i = 0; i < COUNT_OF(sampler->tiles); i++)
        free(sampler->tiles[i]);
}

// Each slice starts at its own corner of the square, so that one place in several keeps them all.
static Tile **slot_of(TileSampler *sampler, ChunkPos pos)
{
    uint64_t start = random_mix(slice_key(slice_at_level(sampler->base.slice, pos.level)));
    uint64_t x = (start + pos.x) % TILES_ACROSS;
    uint64_t z = (start / TILES_ACROSS + pos.z + pos.level * 3U) % TILES_ACROSS;
    return &sampler->tiles[z * TILES_ACROSS + x];
}

static bool is_tile_of(const TileSampler *sampler, const Tile *tile, ChunkPos pos)
{
    pos.y = 0;
    return tile && chunk_key(tile->pos) == chunk_key(pos) &&
           slice_equal(tile->slice, slice_at_level(sampler->base.slice, pos.level));
}

static const Tile *tile_of(TileSampler *sampler, ChunkPos pos)
{
    Tile **slot = slot_of(sampler, pos);
    if (is_tile_of(sampler, *slot, pos))
        return *slot;
    if (!*slot)
        *slot = NEW(Tile);
    tile_sample(*slot, sampler->land, sampler->desc, sampler->base.slice, pos, NULL);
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

bool tile_sampler_uniform(Sampler *base, ChunkPos pos, Material *material)
{
    TileSampler *sampler = CONTAINER_OF(base, TileSampler, base);
    if (outside_bounds(pos, WORLD_MIN_Y, TALLEST_END_Y, material))
        return true;
    const Tile *tile = tile_of(sampler, pos);
    return outside_bounds(pos, tile->bottom, tile->top, material);
}

void tile_sampler_chunk(Sampler *base, ChunkPos pos, Chunk *chunk)
{
    TileSampler *sampler = CONTAINER_OF(base, TileSampler, base);
    Material material;
    if (tile_sampler_uniform(base, pos, &material))
        chunk_fill(chunk, material);
    else
        tile_paint(tile_of(sampler, pos), pos.y, chunk);
}

void tile_sampler_columns(Sampler *base, ChunkPos pos, const ColumnSet *columns, Chunk *chunk)
{
    TileSampler *sampler = CONTAINER_OF(base, TileSampler, base);
    int count = 0;
    for (int z = 0; z < CHUNK_SIZE; z++)
        count += __builtin_popcount(columns->rows[z]);
    // A whole tile is kept for the chunks above and below, so it pays for most of one.
    if (count > CHUNK_AREA / 4 || is_tile_of(sampler, *slot_of(sampler, pos), pos)) {
        tile_sampler_chunk(base, pos, chunk);
        return;
    }
    tile_sample(&sampler->partial, sampler->land, sampler->desc, sampler->base.slice, pos, columns);
    tile_paint(&sampler->partial, pos.y, chunk);
}

int32_t tile_sampler_top(Sampler *base, int32_t x, int32_t z)
{
    TileSampler *sampler = CONTAINER_OF(base, TileSampler, base);
    Tile *tile = &sampler->partial;
    VoxelPos voxel = {x, 0, z};
    ColumnSet column = {0};
    column.rows[z & (CHUNK_SIZE - 1)] = 1U << (x & (CHUNK_SIZE - 1));
    tile_sample(tile, sampler->land, sampler->desc, base->slice, chunk_of_voxel(voxel, 0), &column);

    Chunk chunk;
    for (voxel.y = CLAMP(tile->top, SEA_LEVEL, world_end_y()) - 1; voxel.y >= WORLD_MIN_Y;) {
        ChunkPos pos = chunk_of_voxel(voxel, 0);
        tile_paint(tile, pos.y, &chunk);
        for (int32_t bottom = chunk_origin(pos).y; voxel.y >= bottom; voxel.y--)
            if (chunk.material[cell_index_of_voxel(voxel, 0)] != MATERIAL_AIR)
                return voxel.y + 1;
    }
    return WORLD_MIN_Y;
}

static Surface surface_of(const Column *column)
{
    Surface surface = {column->height, column->material, column->material};
    if (column->height < column->water)
        surface.from_above = MATERIAL_WATER;
    else if (column_is_wooded(column))
        surface.from_above = species_info[column->species].leaves;
    return surface;
}

void tile_sampler_surfaces(Sampler *base, int count, const int32_t *x, const int32_t *z,
                           Surface *surfaces)
{
    TileSampler *sampler = CONTAINER_OF(base, TileSampler, base);
    Column columns[SURFACE_BATCH];
    for (int done = 0; done < count; done += SURFACE_BATCH) {
        int batch = MIN(count - done, SURFACE_BATCH);
        land_slice_columns(sampler->land, sampler->base.slice, batch, x + done, z + done, columns);
        for (int i = 0; i < batch; i++)
            surfaces[done + i] = surface_of(&columns[i]);
    }
}
