#include "server/store/stencil.h"
#include "server/store/boxes.h"

void stencil_free(Stencil *stencil)
{
    MAP_EACH (slot, &stencil->chunks) {
        ARRAY_FREE((StencilChunk *)slot->value);
        free(slot->value);
    }
    map_free(&stencil->chunks);
    *stencil = (Stencil){0};
}

void stencil_add(Stencil *stencil, VoxelPos voxel, Material material)
{
    VoxelBox alone = {voxel, voxel};
    stencil->box = stencil->chunks.count ? box_union(stencil->box, alone) : alone;

    uint64_t key = chunk_key(chunk_of_voxel(voxel, 0));
    StencilChunk *voxels = map_get(&stencil->chunks, key);
    if (!voxels) {
        voxels = NEW(StencilChunk);
        map_put(&stencil->chunks, key, voxels);
    }
    ARRAY_PUSH(voxels, (VoxelChange){(uint16_t)cell_index_of_voxel(voxel, 0), material});
}

void stencil_paint(const Stencil *stencil, ChunkPos pos, Chunk *chunk)
{
    const StencilChunk *voxels = map_get(&stencil->chunks, chunk_key(pos));
    if (!voxels)
        return;
    ARRAY_EACH (voxel, voxels)
        chunk->material[voxel->index] = voxel->material;
}
