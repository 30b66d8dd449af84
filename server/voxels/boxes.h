// Boxes of voxels as edits use them: measured, and walked chunk by chunk. Pure functions, for any
// thread.
#pragma once

#include "common/coords.h"

// Declares `foot` as the lowest voxel of each of a box's columns in turn.
#define BOX_COLUMNS_EACH(foot, box)                        \
    for (VoxelPos foot = (box).min; foot.z <= (box).max.z; \
         foot.x < (box).max.x ? foot.x++ : (foot.x = (box).min.x, foot.z++))

static inline VoxelPos voxel_add(VoxelPos a, VoxelPos b)
{
    return (VoxelPos){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline VoxelPos voxel_subtract(VoxelPos a, VoxelPos b)
{
    return (VoxelPos){a.x - b.x, a.y - b.y, a.z - b.z};
}

// Its x, y or z, for an axis of 0, 1 or 2.
static inline int32_t *voxel_coordinate(VoxelPos *voxel, int axis)
{
    return axis == 0 ? &voxel->x : axis == 1 ? &voxel->y : &voxel->z;
}

// The offset of so many metres towards a face.
VoxelPos voxel_step(Face towards, int32_t metres);

VoxelBox box_moved(VoxelBox box, VoxelPos offset);
// It goes so far each way from the centre.
VoxelBox box_around(VoxelPos centre, VoxelPos half);
// Its outermost layer of voxels on one side.
VoxelBox box_side(VoxelBox box, Face face);
// Metres on the map from a point to the nearest part of a box; zero above or below it.
double box_map_distance(VoxelBox box, Point from);
// How many level-0 chunks a box touches, and each of them: column by column, which is cheapest for
// the generator.
int64_t box_chunk_count(VoxelBox box);
ChunkPos box_chunk_at(VoxelBox box, int64_t number);
// Sets those of a level-0 chunk's cells that lie in a box.
void paint_box(uint8_t cells[CHUNK_VOLUME], ChunkPos pos, VoxelBox box, uint8_t value);
