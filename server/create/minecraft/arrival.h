// Where players start in an imported Minecraft world. Plain data and pure functions.
#pragma once

#include "server/create/minecraft/plot.h"

typedef struct {
    bool has_spawn;
    VoxelPos spawn; // the world's own, in our heights
    float yaw;
    Point middle; // of its chunks
} ArrivalWish;

// The best place so far. All zeros is none.
typedef struct {
    bool found, is_worlds_own;
    double score;
    Spawn spawn;
} Arrival;

// Considers a finished chunk. The result does not depend on the order of these calls.
void arrival_consider(Arrival *best, const ArrivalWish *wish, AnvilPos pos, const Plot *plot);
void arrival_merge(Arrival *best, Arrival other);
