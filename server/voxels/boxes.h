// Boxes of voxels as edits use them: measured, and walked chunk by chunk. Pure functions, for any
// thread.
#pragma once

#include "common/coords.h"

// Declares `foot` as the lowest voxel of each of a box's columns in turn.
#define BOX_COLUMNS_EACH(foot, box)                        \
    for (VoxelPos foot = (box).min; foot.z <= (box).max.z; \
         foot.x < (box).max.x ? foot.x++ : (foot.x = (box).min.x, foot.z++))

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
