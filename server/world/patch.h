// How edits change a coarse cell: the rules of docs/coarse-levels.md. Pure functions.
//
// The generator samples each level by itself, so a coarse cell is not the reduction of its voxels,
// and swapping one for the other would move the ground. A patch therefore keeps the generated cell,
// cuts from it what the voxels show to be gone, and adds what was placed.
#pragma once

#include "server/world/summary.h"

// Heights are in sixteenths of the cell. All zeros changes nothing.
typedef struct {
    uint8_t cut;         // from the ceiling down, where no land is left
    uint8_t plant_cut;   // the same, if the generated cell is of leaves or wood
    Material ground;     // what that lays bare
    uint8_t top, bottom; // of what is built
    Material built;
    uint8_t pool; // the top of placed water
    uint8_t flags;
} Patch;

Patch patch_of_summary(const Summary *summary, int level);

static inline bool patch_is_empty(Patch patch)
{
    return memcmp(&patch, &(Patch){0}, sizeof patch) == 0;
}

// Turns a generated chunk into the edited one. There is a patch for each cell, and those of other
// columns than `columns` are empty.
void patches_apply(const Patch patches[CHUNK_VOLUME], const ColumnSet *columns, Chunk *chunk);
