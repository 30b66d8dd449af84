#include "server/store/stencil.h"

#include <string.h>

void stencil_free(Stencil *stencil)
{
    MAP_EACH (slot, &stencil->chunks) {
        ARRAY_FREE((StencilChunk *)slot->value);
        free(slot->value);
    }
    map_free(&stencil->chunks);
    *stencil = (Stencil){0};
}

VoxelBox box_union(VoxelBox a, VoxelBox b)
{
    return (VoxelBox){{MIN(a.min.x, b.min.x), MIN(a.min.y, b.min.y), MIN(a.min.z, b.min.z)},
                      {MAX(a.max.x, b.max.x), MAX(a.max.y, b.max.y), MAX(a.max.z, b.max.z)}};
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

// In chunks rather than voxels.
static VoxelBox chunks_touched(VoxelBox box)
{
    ChunkPos min = chunk_of_voxel(box.min, 0);
    ChunkPos max = chunk_of_voxel(box.max, 0);
    return (VoxelBox){{min.x, min.y, min.z}, {max.x, max.y, max.z}};
}

int64_t box_chunk_count(VoxelBox box)
{
    return box_volume(chunks_touched(box));
}

ChunkPos box_chunk_at(VoxelBox box, int64_t number)
{
    VoxelBox chunks = chunks_touched(box);
    int32_t height = chunks.max.y - chunks.min.y + 1;
    int32_t depth = chunks.max.z - chunks.min.z + 1;
    return (ChunkPos){chunks.min.x + (int32_t)(number / height / depth),
                      chunks.min.y + (int32_t)(number % height),
                      chunks.min.z + (int32_t)(number / height % depth), 0};
}

void paint_box(uint8_t cells[CHUNK_VOLUME], ChunkPos pos, VoxelBox box, uint8_t value)
{
    if (!box_intersect(box, chunk_box(pos), &box))
        return;
    for (int32_t z = box.min.z; z <= box.max.z; z++) {
        for (int32_t x = box.min.x; x <= box.max.x; x++) {
            int bottom = cell_index_of_voxel((VoxelPos){x, box.min.y, z}, 0);
            memset(cells + bottom, value, box.max.y - box.min.y + 1);
        }
    }
}
