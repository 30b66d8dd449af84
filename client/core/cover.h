// Decides which chunks are on screen, so that every point is drawn exactly once: what is shown
// stays until all that replaces it is ready, and then they swap in one step.
//
// Plain data, for one thread. Its creator destroys it.
#pragma once

#include "common/coords.h"

typedef struct Cover Cover;

// `item` is what the chunk was loaded with.
typedef void CoverCallback(void *context, ChunkPos pos, void *item);

// Called from cover_update. For any one swap, every `hide` comes before the first `show`.
typedef struct {
    CoverCallback *show, *hide;
    CoverCallback *drop; // an unloaded chunk is hidden and of no more use: free its item
    void *context;
} CoverListener;

Cover *cover_create(CoverListener listener);
void cover_destroy(Cover *cover);

// The server sent a chunk. If it is still known, from before an unload or with older contents, it
// stays as ready as it was. `item` is the caller's, and is only handed back.
void cover_load(Cover *cover, ChunkPos pos, void *item);
// A loaded chunk can be drawn now.
void cover_ready(Cover *cover, ChunkPos pos);
// The server withdrew a chunk, after sending whatever replaces it.
void cover_unload(Cover *cover, ChunkPos pos);

// Makes the swaps that have become possible. Its cost follows what changed. Returns the outermost
// of the chunks that it showed or hid, which are good until the next update: all that is now shown
// within them is new on screen.
const ChunkList *cover_update(Cover *cover);
// True if, as of the last update, every loaded chunk is ready and every unloaded one dropped.
bool cover_settled(const Cover *cover);

// Visits the shown chunks, of any level, that touch one face of a chunk. Returns false if they
// leave some of that face bare, other than at the edge of the world.
bool cover_neighbours(const Cover *cover, ChunkPos pos, Face face,
                      void (*visit)(void *context, void *item), void *context);
