#include "server/world/footing.h"

#include "common/world_height.h"

enum {
    BODY_VOXELS = 2, // from the feet to the head
};

int32_t world_top(WorldSlice *slice, int32_t x, int32_t z)
{
    Sampler *land = world_untouched_land(slice, chunk_of_voxel((VoxelPos){x, 0, z}, 0));
    int32_t top;
    if (land && sampler_top(land, x, z, &top))
        return top;
    for (VoxelPos voxel = {x, world_end_y() - 1, z}; voxel.y >= WORLD_MIN_Y;) {
        Material material;
        ChunkPos pos = chunk_of_voxel(voxel, 0);
        const Chunk *chunk = world_cells_now(slice, pos, &material);
        for (int32_t bottom = chunk_origin(pos).y; voxel.y >= bottom; voxel.y--)
            if ((chunk ? chunk->material[cell_index_of_voxel(voxel, 0)] : material) != MATERIAL_AIR)
                return voxel.y + 1;
    }
    return WORLD_MIN_Y;
}

static Material material_now(WorldSlice *slice, VoxelPos voxel)
{
    return world_chunk_now(slice, chunk_of_voxel(voxel, 0))
        ->material[cell_index_of_voxel(voxel, 0)];
}

bool world_floor(WorldSlice *slice, int32_t x, int32_t z, int32_t *floor)
{
    int room = BODY_VOXELS;
    for (*floor = world_top(slice, x, z); *floor > WORLD_MIN_Y; --*floor) {
        Material below = material_now(slice, (VoxelPos){x, *floor - 1, z});
        if (below != MATERIAL_AIR && !material_is_plant(below))
            break;
        room = below == MATERIAL_AIR ? room + 1 : 0;
    }
    return room >= BODY_VOXELS;
}
