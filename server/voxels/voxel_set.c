#include "server/voxels/voxel_set.h"
#include "server/voxels/boxes.h"

void voxel_set_free(VoxelSet *set)
{
    MAP_EACH (slot, &set->chunks) {
        ARRAY_FREE((VoxelSetChunk *)slot->value);
        free(slot->value);
    }
    map_free(&set->chunks);
    *set = (VoxelSet){0};
}

void voxel_set_add(VoxelSet *set, VoxelPos voxel, Material material)
{
    VoxelBox alone = {voxel, voxel};
    set->box = set->chunks.count ? box_union(set->box, alone) : alone;

    uint64_t key = chunk_key(chunk_of_voxel(voxel, 0));
    VoxelSetChunk *voxels = map_get(&set->chunks, key);
    if (!voxels) {
        voxels = NEW(VoxelSetChunk);
        map_put(&set->chunks, key, voxels);
    }
    ARRAY_PUSH(voxels, (VoxelChange){(uint16_t)cell_index_of_voxel(voxel, 0), material});
}

void voxel_set_paint(const VoxelSet *set, ChunkPos pos, Chunk *chunk)
{
    const VoxelSetChunk *voxels = map_get(&set->chunks, chunk_key(pos));
    if (!voxels)
        return;
    ARRAY_EACH (voxel, voxels)
        chunk->material[voxel->index] = voxel->material;
}
