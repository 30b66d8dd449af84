// Finds the lamps of a stack that show from afar: those whose light gets to the open sky within a
// few metres, through air, water and glass. It reads the edits and the height of the ground, so
// trees hide no lamp and caves show none.
#pragma once

#include "proto/lights.h"
#include "server/world/overlay.h"

enum {
    LAMP_SKY_STEPS = 8, // from voxel to voxel: enough for eaves, or a room with a window
};

// One thread's working memory. Its creator destroys it, before the sampler.
typedef struct LampFinder LampFinder;

LampFinder *lamp_finder_create(Sampler *sampler);
void lamp_finder_destroy(LampFinder *finder);

// Replaces the list. The stacks around this one have a say, so it takes a snapshot of the root.
// Returns the number of chunks that had lamps to judge, which is what its time goes on.
int lamps_find(LampFinder *finder, OverlayNode *root, ChunkPos stack, Lights *lamps);
