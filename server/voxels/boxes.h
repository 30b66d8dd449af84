// Boxes of voxels as edits use them: measured, and walked chunk by chunk. Pure functions, for any
// thread.
#pragma once

#include "common/coords.h"

extern const VoxelBox whole_world;

// Metres on the map from a point to the nearest part of a box; zero above or below it.
double box_map_distance(VoxelBox box, Point from);
// The smallest box around both.
VoxelBox box_union(VoxelBox a, VoxelBox b);
// How many level-0 chunks a box touches, and each of them: column by column, which is cheapest for
// the generator.
int64_t box_chunk_count(VoxelBox box);
ChunkPos box_chunk_at(VoxelBox box, int64_t number);
// Sets those of a level-0 chunk's cells that lie in a box.
void paint_box(uint8_t cells[CHUNK_VOLUME], ChunkPos pos, VoxelBox box, uint8_t value);
