// How high the world is. Generated land ends at WORLD_END_Y, and imported land may need more.
//
// A process has one world at a time, so its height is the process's: whoever opens a save or joins
// a server sets it, and every test of what is in the world follows. Any thread may call these.
#pragma once

#include "common/coords.h"

enum {
    TALLEST_END_Y = 16384,
};

// True for a multiple of WORLD_END_Y, up to TALLEST_END_Y.
bool world_end_y_is_valid(int32_t end_y);
void world_set_end_y(int32_t end_y);
int32_t world_end_y(void);
VoxelBox whole_world(void);
