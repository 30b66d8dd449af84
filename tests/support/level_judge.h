// Judges coarse cells against the voxels in them, by counting those one by one. It shares no code
// with the reduction, and takes any land that can be read. A wrong cell fails the test.
#pragma once

#include "common/chunk.h"

enum {
    JUDGED_LEVELS = 7, // from 1
    JUDGED_ALIGNMENT = 1 << JUDGED_LEVELS,
};

typedef void ReadChunk(void *context, ChunkPos pos, Chunk *chunk);

typedef struct {
    ReadChunk *voxels; // level 0, which is the truth
    ReadChunk *cells;  // the other levels, which are on trial
    ReadChunk *base;   // any level of the land under the edits; NULL if that is all air
    void *context;
    // Boxes that were filled with air. Where they are still empty, cells must be.
    const VoxelBox *emptied;
    size_t emptied_count;
} Trial;

// How many cells each rule had a say in, so that a test can tell that its scenes asked enough.
typedef struct {
    int emptied;    // were solid in the base, and had to go
    int phantoms;   // of those, had no solid voxel even then
    int unknowable; // could have been in such a box or not, for all that the edits tell
    int towers, roofs, pools;
} Findings;

// The box's corners are multiples of JUDGED_ALIGNMENT. No edit may be within 32 m of its top or its
// bottom. It takes two bytes for each voxel. The findings are added to.
void judge_levels(const Trial *trial, VoxelBox box, Findings *findings);
