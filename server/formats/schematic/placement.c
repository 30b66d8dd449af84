#include "server/formats/schematic/placement.h"

#include "common/world_height.h"

#include <inttypes.h>

static bool edge_fits(int64_t edge)
{
    return edge >= 0 && edge <= SCHEMATIC_MAX_EDGE;
}

bool placement_begin_region(Placement *placement, FilePos size, Error *error)
{
    placement->palette.count = 0;
    if (edge_fits(size.x) && edge_fits(size.y) && edge_fits(size.z)) {
        placement->volume += (int64_t)file_pos_volume(size);
        if (placement->volume <= SCHEMATIC_MAX_VOLUME)
            return true;
    }
    return error_set(error,
                     "it is too large: %" PRId64 " by %" PRId64 " by %" PRId64
                     " blocks, where the limit is %d in all and %d along an edge",
                     size.x, size.y, size.z, SCHEMATIC_MAX_VOLUME, SCHEMATIC_MAX_EDGE);
}

bool placement_define(Placement *placement, int64_t index, BlockKind *kind, Error *error)
{
    if (index < 0 || index >= SCHEMATIC_MAX_PALETTE)
        return error_set(error, "its palette has an entry %" PRId64 ", outside 0 to %d", index,
                         SCHEMATIC_MAX_PALETTE - 1);
    while (placement->palette.count <= (size_t)index)
        ARRAY_PUSH(&placement->palette, NULL);
    placement->palette.items[index] = kind;
    return true;
}

BlockKind *placement_look_up(const Placement *placement, uint64_t index, Error *error)
{
    BlockKind *kind = index < placement->palette.count ? placement->palette.items[index] : NULL;
    if (!kind)
        error_set(error, "it is damaged: its palette lacks entry %" PRIu64, index);
    return kind;
}

static bool measure(Placement *placement, FilePos pos, BlockKind *kind, Error *error)
{
    FilePos min = placement->blocks ? placement->min : pos;
    FilePos max = placement->blocks ? placement->max : pos;
    placement->min = (FilePos){MIN(min.x, pos.x), MIN(min.y, pos.y), MIN(min.z, pos.z)};
    placement->max = (FilePos){MAX(max.x, pos.x), MAX(max.y, pos.y), MAX(max.z, pos.z)};
    kind->count++;
    placement->placed += kind->material != MATERIAL_AIR;
    return ++placement->blocks <= SCHEMATIC_MAX_BLOCKS ||
           error_set(error, "it is too large: it has more than %d blocks", SCHEMATIC_MAX_BLOCKS);
}

bool placement_add(Placement *placement, FilePos pos, BlockKind *kind, Error *error)
{
    if (kind->is_air)
        return true;
    if (!placement->voxels)
        return measure(placement, pos, kind, error);
    if (kind->material == MATERIAL_AIR)
        return true;
    VoxelPos voxel = {placement->at.x + (int32_t)(pos.x - placement->min.x),
                      placement->at.y + (int32_t)(pos.y - placement->min.y),
                      placement->at.z + (int32_t)(pos.z - placement->min.z)};
    voxel_set_add(placement->voxels, voxel, kind->material);
    return placement->voxels->chunks.count <= VOXEL_SET_MAX_CHUNKS ||
           error_set(error, "it is too large: it touches more than %d chunks",
                     VOXEL_SET_MAX_CHUNKS);
}

bool placement_aim(Placement *placement, VoxelPos at, VoxelSet *voxels, Error *error)
{
    census_describe(&placement->census, voxels->remarks, sizeof voxels->remarks);
    if (placement->blocks == 0)
        return error_set(error, "it holds only air");
    if (placement->placed == 0)
        return error_set(error, "none of its blocks has a material: %s", voxels->remarks);
    FilePos size = {placement->max.x - placement->min.x + 1,
                    placement->max.y - placement->min.y + 1,
                    placement->max.z - placement->min.z + 1};
    if (!voxel_in_world(at) || at.x + size.x > WORLD_END_X || at.y + size.y > world_end_y() ||
        at.z + size.z > WORLD_END_Z)
        return error_set(error,
                         "%" PRId64 " by %" PRId64 " by %" PRId64
                         " blocks at %d,%d,%d would reach outside the world",
                         size.x, size.y, size.z, at.x, at.y, at.z);
    placement->volume = 0;
    placement->voxels = voxels;
    placement->at = at;
    return true;
}

void placement_free(Placement *placement)
{
    census_free(&placement->census);
    ARRAY_FREE(&placement->palette);
}
