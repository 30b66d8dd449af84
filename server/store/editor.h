// Lends out one chunk of any slice, as the save has it, to be painted on, and works out what the
// painting does to the saved chunks.
//
// It belongs to the writer thread. Its creator destroys it, before closing the file.
#pragma once

#include "server/store/overrides.h"
#include "server/store/savefile.h"
#include "server/store/store.h"

typedef struct Editor Editor;

// What an edit does to one saved chunk.
typedef struct {
    ChunkUpdate update;
    int override_count;
    Blob *replaced, *placed;
    Box4 box; // around the voxels that change
} ChunkChange;

typedef ARRAY(ChunkChange) ChunkChanges;

Editor *editor_create(SaveFile *save);
void editor_destroy(Editor *editor);

// The chunk is the editor's. NULL if the save's copy is damaged. Only the columns that pass through
// `needed` are right and may be painted: one of them costs far less than all.
Chunk *editor_load(Editor *editor, Slice slice, ChunkPos pos, VoxelBox needed, Error *error);
// That chunk without any edits.
const Chunk *editor_land(const Editor *editor);
// Adds what has been done to the chunk since it was loaded: one change at most, or one for each
// plane if its slice is turned.
void editor_compare(Editor *editor, ChunkChanges *changes);

// A blob's voxels, or none if it is damaged. Valid until the editor's next call.
const Runs *editor_unpack(Editor *editor, Bytes blob);
// True if any of the voxels that change is in the box.
bool editor_touches(Editor *editor, const ChunkChange *change, Box4 box);

void chunk_changes_free(ChunkChanges *changes);
