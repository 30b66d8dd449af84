#include "server/voxels/boxes.h"

#include <math.h>
#include <string.h>

VoxelBox box_side(VoxelBox box, Face face)
{
    int32_t *min = voxel_coordinate(&box.min, (int)face / 2);
    int32_t *max = voxel_coordinate(&box.max, (int)face / 2);
    *min = *max = face & 1 ? *max : *min;
    return box;
}

double box_map_distance(VoxelBox box, Point from)
{
    return hypot(CLAMP(from.x, box.min.x, box.max.x + 1.0) - from.x,
                 CLAMP(from.z, box.min.z, box.max.z + 1.0) - from.z);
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
