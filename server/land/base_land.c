#include "server/land/base_land.h"

void base_land_destroy(BaseLand *base_land)
{
    if (base_land)
        base_land->kind->destroy(base_land);
}

Sampler *sampler_create(const BaseLand *base_land)
{
    Sampler *sampler = base_land->kind->create_sampler(base_land);
    sampler->base_land = base_land;
    return sampler;
}

void sampler_destroy(Sampler *sampler)
{
    if (sampler)
        sampler->base_land->kind->destroy_sampler(sampler);
}

void sampler_set_slice(Sampler *sampler, Slice slice)
{
    sampler->holds_voxels &= slice_equal(slice, sampler->slice);
    sampler->slice = slice;
}

bool sampler_uniform(Sampler *sampler, ChunkPos pos, Material *material)
{
    return sampler->base_land->kind->uniform(sampler, pos, material);
}

void sampler_chunk(Sampler *sampler, ChunkPos pos, Chunk *chunk)
{
    sampler->base_land->kind->chunk(sampler, pos, chunk);
}

void sampler_columns(Sampler *sampler, ChunkPos pos, const ColumnSet *columns, Chunk *chunk)
{
    if (sampler->base_land->kind->columns)
        sampler->base_land->kind->columns(sampler, pos, columns, chunk);
    else
        sampler_chunk(sampler, pos, chunk);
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

bool sampler_top(Sampler *sampler, int32_t x, int32_t z, int32_t *top)
{
    const LandKind *kind = sampler->base_land->kind;
    if (kind->top)
        *top = kind->top(sampler, x, z);
    return kind->top != NULL;
}

void sampler_surfaces(Sampler *sampler, int count, const int32_t *x, const int32_t *z,
                      Surface *surfaces)
{
    sampler->base_land->kind->surfaces(sampler, count, x, z, surfaces);
}

Surface sampler_surface(Sampler *sampler, int32_t x, int32_t z)
{
    Surface surface;
    sampler_surfaces(sampler, 1, &x, &z, &surface);
    return surface;
}
