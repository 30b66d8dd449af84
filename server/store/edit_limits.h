// What an edit is held to, beyond its size. The tick thread chooses the limits, and the store
// judges each voxel that would really change.
#pragma once

#include "common/player.h"
#include "server/voxels/box4.h"

// A claim that the author may not edit in.
typedef struct {
    Box4 box;
    char owner[PLAYER_NAME_SIZE];
} Fence;

// All zeros is no limit. Whoever holds them frees the fences.
typedef struct {
    int protection;     // metres around the spawn, which is at w = 0
    int64_t max_voxels; // zero for any number
    double reach;       // metres from the eye; zero for any
    Point eye;          // in the author's slice
    ARRAY(Fence) fences;
} EditLimits;

// False, with the cause, if a box in the author's slice is out of reach.
bool limits_check_reach(const EditLimits *limits, VoxelBox box, Error *error);
bool limits_check_protection(const EditLimits *limits, Box4 box, Point spawn, Error *error);
// Words the refusal, and returns false.
bool limits_refuse_fence(const Fence *fence, Error *error);
