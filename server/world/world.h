// The server's world: generated land with edits on top, built on workers and cached, at every
// level.
//
// It belongs to the tick thread. Its creator destroys it, after releasing every order.
#pragma once

#include "common/chunk.h"
#include "common/wakeup.h"
#include "server/gen/generator.h"
#include "server/world/cache.h"

typedef struct World World;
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

// Starts without workers, so that the saved edits can be loaded before the generator is known.
World *world_create(size_t cache_bytes);
// The generator must outlive the world. `on_built` is signalled when world_update has work.
bool world_start(World *world, const Generator *generator, int threads, const Wakeup *on_built,
                 Error *error);
// Keeps a file that makes a much edited world quick to open (digest_file.h). Call it once the saved
// edits are in, before any order or update. `land` must differ wherever the land under them does.
void world_keep_digests(World *world, const char *path, uint64_t land);
void world_destroy(World *world);
void world_resize_cache(World *world, size_t cache_bytes);

// Sets a level-0 chunk's overrides, or NULL for none. That can change its ancestors, and those of
// the chunks above and below it, which are rebuilt when they are next ordered. What comes from the
// save has revision 0, before any order; edits count up from 1.
void world_edit(World *world, ChunkPos pos, Blob *overrides, uint64_t revision);
// See overlay_revision. An Encoded is current if it has this revision.
uint64_t world_revision(const World *world, ChunkPos pos);

// For a chunk of any level below the root. It costs one descent of the overlay.
EditError world_edit_error(const World *world, ChunkPos pos);
// Rises when world_edit_error may have a new answer for some chunk.
uint64_t world_error_epoch(const World *world);

// Asks for a chunk with all edits so far. Order a column's chunks one after another: they then
// share the generator's work.
Order *world_order(World *world, ChunkPos pos, bool urgent);
// NULL until it is built. Borrowed until the order is released.
const Encoded *order_result(const Order *order);
// The last release cancels the work, if no worker has started it. Accepts NULL.
void order_release(Order *order);

// Hands new orders to the workers and takes in what they have built. True if any were finished.
bool world_update(World *world);
// Orders that are with the workers.
size_t world_backlog(const World *world);

// The chunk as it is now, built on this thread if need be. Valid until the next call.
const Chunk *world_chunk_now(World *world, ChunkPos pos);
// The top of the highest voxel in a column that is not air, found on this thread.
int32_t world_top(World *world, int32_t x, int32_t z);

// See overlay_sites.
bool world_sites(const World *world, int level, size_t limit, ChunkList *sites);
LevelStats world_stats(const World *world, int level);
// How often a stack of chunks has been read for the coarse levels, as of the last update.
uint64_t world_digests(const World *world);
size_t world_edited_chunks(const World *world);
