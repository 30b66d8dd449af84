// The land as the movement function sees it: two bits a voxel, kept for the chunks that bodies have
// lately touched. It belongs to the tick thread. Its creator destroys it.
#pragma once

#include "common/movement.h"
#include "server/world/world.h"

typedef struct Obstacles Obstacles;

Obstacles *obstacles_create(void);
void obstacles_destroy(Obstacles *obstacles);

// Always knows every voxel. It is good until the next call, and while the slice is in use.
LandProbe obstacles_land(Obstacles *obstacles, WorldSlice *slice);
// The same, but land that the workers have not built is asked of them, and is unknown meanwhile.
LandProbe obstacles_built_land(Obstacles *obstacles, WorldSlice *slice);
// Call it for each level-0 chunk that is edited. `changes` may be NULL.
void obstacles_edit(Obstacles *obstacles, const WorldSlice *slice, ChunkPos pos,
                    const VoxelChange *changes, size_t count);
// Keeps enough chunks for so many bodies.
void obstacles_expect(Obstacles *obstacles, size_t bodies);
// Asks the workers for the land in a box, so that this thread will not have to build it.
void obstacles_foresee(const Obstacles *obstacles, WorldSlice *slice, VoxelBox box);
