// Decides which chunks are on screen, so that every point is drawn exactly once: what is shown
// stays until all that replaces it is ready, and then they swap in one step.
//
// Plain data, for one thread. Its creator destroys it.
#pragma once

#include "common/coords.h"

typedef struct LodSwap LodSwap;

// `item` is what the chunk was loaded with.
typedef void LodSwapCallback(void *context, ChunkPos pos, void *item);

// Called from lod_swap_update. For any one swap, every `hide` comes before the first `show`.
typedef struct {
    LodSwapCallback *show, *hide;
    LodSwapCallback *drop; // an unloaded chunk is hidden and of no more use: free its item
    void *context;
} LodSwapListener;

LodSwap *lod_swap_create(LodSwapListener listener);
void lod_swap_destroy(LodSwap *swap);

// The server sent a chunk. If it is still known, from before an unload or with older contents, it
// stays as ready as it was. `item` is the caller's, and is only handed back.
void lod_swap_load(LodSwap *swap, ChunkPos pos, void *item);
// A loaded chunk can be drawn now.
void lod_swap_ready(LodSwap *swap, ChunkPos pos);
// The server withdrew a chunk, after sending whatever replaces it.
void lod_swap_unload(LodSwap *swap, ChunkPos pos);

// The item of a chunk that is loaded or not yet dropped, or NULL. Chunks come and go beside one
// another, so this finds more in the cache than a hash map would.
void *lod_swap_find(const LodSwap *swap, ChunkPos pos);
// Visits all such chunks.
void lod_swap_each(const LodSwap *swap, LodSwapCallback *visit, void *context);

// Makes the swaps that have become possible. Its cost follows what changed. Returns the outermost
// of the chunks that it showed or hid, which are good until the next update: all that is now shown
// within them is new on screen.
const ChunkList *lod_swap_update(LodSwap *swap);
// True if, as of the last update, every loaded chunk is ready and every unloaded one dropped.
bool lod_swap_settled(const LodSwap *swap);

// Visits the shown chunks, of any level, that touch one face of a chunk. Returns false if they
// leave some of that face bare, other than at the edge of the world.
bool lod_swap_neighbours(const LodSwap *swap, ChunkPos pos, Face face,
                         void (*visit)(void *context, void *item), void *context);
