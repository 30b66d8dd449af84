// Seed 1's land with edits on it, as a save would hold them, and worlds that show them. It is one
// for each test's process. Anything unexpected fails the test.
#pragma once

#include "common/map.h"
#include "server/world/world.h"
#include "tests/support/land.h"

typedef struct {
    TestLand land; // of other land than seed 1's, only the sampler
    const BaseLand *base_land;
    VoxelPos spawn;
    Map saved; // overrides by chunk
    uint64_t revision;
} EditedLand;

EditedLand *edited_land(void);
// Puts other land under the edits, before there are any. Both are borrowed.
void edited_land_use(const BaseLand *base_land, Sampler *sampler);

// A world with the edits so far. `digest_file` may be NULL. The caller destroys it.
World *edited_world_open(size_t cache_bytes, const char *digest_file);
// Edits the land and tells the world, which may be NULL.
void edited_fill(World *world, VoxelPos min, VoxelPos size, Material material);
void edited_undo_all(World *world);
// Level 0 from the land and the overrides alone.
void edited_voxels(ChunkPos pos, Chunk *chunk);
// The lowest voxel above the generated ground, so far from the spawn.
VoxelPos edited_ground(int east, int south);

// Sets the overrides of a chunk at w = 0.
void world_put(World *world, ChunkPos pos, Blob *overrides, uint64_t revision);
const Encoded *world_await(World *world, const Order *order);
// Decodes a chunk as a client would get it, and returns its hash. `chunk` may be NULL.
uint64_t world_fetch(World *world, ChunkPos pos, Chunk *chunk);
Cell world_cell(World *world, VoxelPos voxel, int level);
// The highest cell that is not air, from the one that holds a voxel down. Water counts to its top.
TestTop world_top_under(World *world, VoxelPos voxel, int level);
// Waits until the workers have read all edits.
void world_settle(World *world);
