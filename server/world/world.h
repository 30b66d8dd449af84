// The server's world: generated land with edits on top, built on workers and cached, at every
// level and in any slice.
//
// It belongs to the tick thread. Its creator destroys it, after releasing every order and slice.
#pragma once

#include "common/chunk.h"
#include "common/wakeup.h"
#include "server/land/base_land.h"
#include "server/store/edit_index.h"
#include "server/world/cache.h"
#include "server/world/journal.h"
#include "server/world/light_map.h"

typedef struct World World;
// A slice that is in use. All of them share the cache and the workers.
typedef struct WorldSlice WorldSlice;
// A wish for one chunk, shared by all who have it.
typedef struct Order Order;

typedef struct {
    uint64_t hits, misses;
    uint64_t builds;      // that sampled the land, rather than finding it uniform or unchanged
    uint64_t cancelled;   // before a worker got to them
    size_t chunks, bytes; // in the cache
} LevelStats;

// How far a chunk's cells may misplace the edits that can be seen from outside.
typedef struct {
    int metres;   // zero if there are none, and at level 0; at most a cell's width
    bool settled; // false until the workers have read the latest edits, which they do unasked
} EditError;

// Told of each level-0 chunk that an edit changes in a slice that is in use. `changes` may be NULL.
typedef struct {
    void (*edited)(void *context, WorldSlice *slice, ChunkPos pos, const VoxelChange *changes,
                   size_t count);
    void *context;
} EditListener;

// Starts without workers, so that the saved edits can be loaded before the generator is known.
World *world_create(size_t cache_bytes);
// The generator must outlive the world. `on_built` is signalled when world_update has work.
bool world_start(World *world, const BaseLand *base_land, int threads, const Wakeup *on_built,
                 Error *error);
// Keeps a file that makes a much edited home slice quick to open (digest_file.h). Call it once the
// saved edits are in, before any order or update. `land` must differ wherever the land under them
// does.
void world_keep_digests(World *world, const char *path, uint64_t land);
void world_destroy(World *world);
// From now on the workers have the lowest priority. There is no way back without privileges.
void world_yield_cores(World *world);
void world_resize_cache(World *world, size_t cache_bytes);

// Takes in one commit. That can change its chunks' ancestors, and those of the chunks above and
// below them, which are rebuilt when they are next ordered. What comes from the save has revision
// 0, before any order; edits count up from 1.
void world_edit(World *world, ChunkUpdates updates, uint64_t revision, EditListener listener);

// Takes a reference. A slice's edits are sorted out for it by the first, and let go with the last.
WorldSlice *world_open_slice(World *world, Slice slice);
// Accepts NULL.
void world_release_slice(WorldSlice *slice);
// Always in use, so it needs no reference.
WorldSlice *world_home(const World *world);
Slice world_slice_place(const WorldSlice *slice);
// Distinct for each slice that has been opened.
uint64_t world_slice_serial(const WorldSlice *slice);
// True if a chunk is sure to be the same in both. A coarse one is, in slices close together.
bool world_slices_share(const WorldSlice *a, const WorldSlice *b, ChunkPos pos);

// See overlay_revision. An Encoded is current if it has this revision.
uint64_t world_revision(const WorldSlice *slice, ChunkPos pos);
const Journal *world_journal(const WorldSlice *slice);

// For a chunk of any level below the root. It costs one descent of the overlay.
EditError world_edit_error(const WorldSlice *slice, ChunkPos pos);
// Rises when world_edit_error may have a new answer for some chunk.
uint64_t world_error_epoch(const World *world);

// The lamps that show from afar. It follows the edits by itself, and has all those made so far once
// its `puts` gets to what world_puts is now.
const LightMap *world_lights(const WorldSlice *slice);
uint64_t world_puts(const WorldSlice *slice);

// Asks for a chunk with all edits so far. Order a column's chunks one after another: they then
// share the generator's work.
Order *world_order(WorldSlice *slice, ChunkPos pos, bool urgent);
// The same, but a chunk that is cached or on order will do if it has at least that revision.
Order *world_order_since(WorldSlice *slice, ChunkPos pos, uint64_t least_revision, bool urgent);
// Has a worker put a chunk in the cache, ahead of other work, unless it is there or the workers
// are far behind with such wishes.
void world_prefetch(WorldSlice *slice, ChunkPos pos);
// NULL until it is built. Borrowed until the order is released.
const Encoded *order_result(const Order *order);
// The last release cancels the work, if no worker has started it. Accepts NULL.
void order_release(Order *order);

// Hands new orders to the workers and takes in what they have built. True if any were finished.
bool world_update(World *world);
// Orders that are with the workers.
size_t world_backlog(const World *world);

// The chunk as it is now, built on this thread if need be. Valid until the next call.
const Chunk *world_chunk_now(WorldSlice *slice, ChunkPos pos);
// The same, or NULL and the material if the chunk is known to be all of one.
const Chunk *world_cells_now(WorldSlice *slice, ChunkPos pos, Material *material);
// This thread's sampler of the land under the edits, until the next call. NULL if there are edits
// in a chunk's square.
Sampler *world_untouched_land(WorldSlice *slice, ChunkPos pos);
// Whether world_chunk_now would only have to be decoded.
bool world_has_chunk(const WorldSlice *slice, ChunkPos pos);

// See overlay_sites.
bool world_sites(const WorldSlice *slice, int level, size_t limit, ChunkList *sites);
LevelStats world_stats(const World *world, int level);
// How often a stack of chunks has been read for the coarse levels, as of the last update.
uint64_t world_digests(const World *world);
// As they are saved, in all slices.
size_t world_edited_chunks(const World *world);
size_t world_open_slices(const World *world);
