// One use of a building tool, as the store carries it out: first it reads some level-0 chunks, and
// then it paints some. Both go a chunk at a time, so that other edits get their turn in between.
//
// Its maker hands it to the store, which destroys it. One thread at a time has it. Positions are
// in the slice of its author.
#pragma once

#include "server/voxels/clipboard.h"

typedef struct Operation Operation;

// Only `paint` or `read` is needed. On false the operation fails, and nothing changes.
typedef struct {
    // It may add to the reads and the targets.
    bool (*read)(Operation *operation, ChunkPos pos, const Chunk *chunk, Error *error);
    // Comes once nothing is left to read. It may add to the targets.
    bool (*plan)(Operation *operation, Error *error);
    // It may be asked for a chunk again, if another edit has changed that meanwhile.
    void (*paint)(const Operation *operation, ChunkPos pos, Chunk *chunk);
    // Frees what it holds beyond this struct.
    void (*release)(Operation *operation);
} OperationSteps;

enum {
    OPERATION_MAX_VOXELS = CLIPBOARD_MAX_VOXELS,
    OPERATION_MAX_CHUNKS = VOXEL_SET_MAX_CHUNKS, // that it may read, and that it may paint
    OPERATION_NOTE_SIZE = 160,
    NO_MATERIAL = -1,
};

// The first member of each kind's own struct.
struct Operation {
    const OperationSteps *steps;
    VoxelBox footprint; // what its user must be able to reach
    int64_t volume;     // of what it works on; zero if that is known only once it has read
    int64_t max_voxels; // that it may change, for those that can stop early

    VoxelBox source; // whose chunks are the first to be read, if it reads
    ChunkList reads;
    ARRAY(VoxelBox) targets; // the chunks that these touch are painted, and only within them
    Clipboard voxels;        // that it works from, if it keeps any
    Clipboard copied;        // for its user, if it copies

    // For the history.
    const char *action;
    int material;      // if it places just one
    bool fills_bounds; // its entry has the footprint, rather than a box around what changed
    char note[OPERATION_NOTE_SIZE];
};

// Allocates a kind's struct, which starts with an Operation.
void *operation_create(size_t size, const OperationSteps *steps, const char *action,
                       VoxelBox footprint);
// A `read` step that keeps all of the source in `voxels`.
bool operation_keep_source(Operation *operation, ChunkPos pos, const Chunk *chunk, Error *error);
// Accepts NULL.
void operation_destroy(Operation *operation);
