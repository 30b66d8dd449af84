// A world's saved chunks in memory, from which the overrides of any slice can be had.
//
// For one thread. Its creator destroys it.
#pragma once

#include "common/bytes.h"
#include "common/chunk.h"
#include "server/voxels/box4.h"

enum {
    UPDATE_MAX_CHANGES = 256, // that are listed one by one for a chunk
};

// What a commit has made of a saved chunk.
typedef struct {
    Chunk4 chunk;
    Blob *overrides;      // all of the chunk's, NULL if none are left
    VoxelChange *changes; // NULL if there were more than UPDATE_MAX_CHANGES
    size_t change_count;
} ChunkUpdate;

// Borrowed.
typedef struct {
    const ChunkUpdate *items;
    size_t count;
} ChunkUpdates;

typedef struct EditIndex EditIndex;

EditIndex *edit_index_create(void);
void edit_index_destroy(EditIndex *index);

// Retains the overrides. NULL is none.
void edit_index_put(EditIndex *index, Chunk4 chunk, Blob *overrides);
size_t edit_index_count(const EditIndex *index);

// Replaces the list with those chunks of a slice that may have overrides.
void edit_index_list(const EditIndex *index, Slice slice, ChunkList *chunks);
// The overrides of a slice's level-0 chunk, or NULL. The caller releases them.
Blob *edit_index_get(EditIndex *index, Slice slice, ChunkPos pos);
