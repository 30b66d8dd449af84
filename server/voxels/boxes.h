// Boxes of voxels as edits use them: measured, walked chunk by chunk, and read from text. Pure
// functions, for any thread.
#pragma once

#include "common/coords.h"
#include "common/error.h"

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

// "X,Y,Z", in the world.
bool parse_voxel(const char *text, VoxelPos *voxel, Error *error);
// "X0,Y0,Z0,X1,Y1,Z1": two opposite corners in the world.
bool parse_box(const char *text, VoxelBox *box, Error *error);
