// Boxes and chunks in all four axes, which is how edits are saved and chosen. Pure functions, for
// any thread.
#pragma once

#include "common/error.h"
#include "common/slice.h"

// Both ends are included, along every axis.
typedef struct {
    VoxelBox xyz;
    int32_t min_w, max_w;
} Box4;

// A level-0 chunk of the slice at `w` that is not turned. Every voxel lies in exactly one.
typedef struct {
    ChunkPos pos;
    int32_t w;
} Chunk4;

Box4 box4_everything(void);
Box4 box4_of(Slice slice, VoxelBox local);
// The smallest box around both.
Box4 box4_union(Box4 a, Box4 b);
// True if they share a voxel.
bool box4_intersect(Box4 a, Box4 b);
// The part of a box that lies in a slice. False if there is none.
bool box4_in_slice(Box4 box, Slice slice, VoxelBox *local);
// True if all of it is at w = 0.
bool box4_is_home(Box4 box);
// Metres along x, z and w from a point at w = 0 to the nearest part of a box.
double box4_map_distance(Box4 box, Point from);

// A map key, distinct for all such chunks in the world.
uint64_t chunk4_key(Chunk4 chunk);
Chunk4 chunk4_of_key(uint64_t key);
// Safe on untrusted values.
bool chunk4_in_world(Chunk4 chunk);
// The chunk of a slice that shares voxels with it: all of them or, if the slice is turned, one
// plane. False if there is none.
bool chunk4_in_slice(Chunk4 chunk, Slice slice, ChunkPos *local);
// The saved chunk that holds the voxels with one x, from 0 to 31, of a slice's level-0 chunk.
Chunk4 chunk4_of_plane(Slice slice, ChunkPos local, int plane);

// "X,Y,Z,W" in the world, or "X,Y,Z" within the slice.
bool parse_voxel4(const char *text, Slice slice, Voxel4 *voxel, Error *error);
// Two opposite corners, as for parse_voxel4: eight numbers, or six.
bool parse_box4(const char *text, Slice slice, Box4 *box, Error *error);

typedef struct {
    char text[96];
} PlaceText;

// As the two functions above read them at home, so w is left out where it is zero.
PlaceText voxel4_text(Voxel4 voxel);
PlaceText box4_text(Box4 box);
// "X,Y,Z", in chunks, and " at w = W" unless that is zero.
PlaceText chunk4_text(Chunk4 chunk);
