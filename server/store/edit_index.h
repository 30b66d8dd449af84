// A world's saved chunks in memory, from which the overrides of any slice can be had.
//
// For one thread. Its creator destroys it.
#pragma once

#include "common/bytes.h"
#include "server/voxels/box4.h"

typedef struct EditIndex EditIndex;

EditIndex *edit_index_create(void);
void edit_index_destroy(EditIndex *index);

// Retains the overrides, which must be sound. NULL is none.
void edit_index_put(EditIndex *index, Chunk4 chunk, Blob *overrides);
size_t edit_index_count(const EditIndex *index);

// Replaces the list with those chunks of a slice that may have overrides.
void edit_index_list(const EditIndex *index, Slice slice, ChunkList *chunks);
// The overrides of a slice's level-0 chunk, or NULL. The caller releases them.
Blob *edit_index_get(EditIndex *index, Slice slice, ChunkPos pos);
