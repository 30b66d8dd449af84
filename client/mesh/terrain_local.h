// The terrain's state, for the files that make it up.
#pragma once

#include "client/mesh/lod_swap.h"
#include "client/mesh/terrain_chunk.h"
#include "common/spares.h"

#include <sys/queue.h>

enum {
    TOUCHED = 1 << FACE_COUNT, // its batches are out of date, even if no wall is
};

typedef struct BuildTask BuildTask;

// A swap looks at hundreds of neighbours, none of them in the cache, so all that it reads of one
// comes first.
typedef struct Entry {
    uint32_t dirty_place; // in the terrain's list, while it is dirty
    uint8_t dirty;        // walls to work out again, and TOUCHED
    bool stale;           // no task has been started for the present payload
    bool built, shown;
    bool has_quads;
    bool leaving; // unloaded, and the swap has not been told
    TerrainChunk held;
    Blob *payload;
    QuadRange slot; // empty if it has no quads, or shares them with all chunks of one material
    SinkHandle handle;
    BuildTask *task;
    TAILQ_ENTRY(Entry) link; // in the queue while `stale` and without a task
    TAILQ_ENTRY(Entry) leaving_link;
} Entry;

// The mesh of all chunks that are wholly of one material.
typedef struct {
    MeshLayout layout;
    QuadRange slot;
    bool made;
} SharedMesh;

struct Terrain {
    Workers *workers;
    Slots *slots;
    ChunkSink *sink; // NULL while chunks are meshed
    LodSwap *swap;   // whose items are the entries
    Spares spare_entries;
    TAILQ_HEAD(, Entry) queue, leaving;
    ChunkList remeshed;   // while shown, since the last commit
    ARRAY(Entry *) dirty; // NULL for those dropped since
    Batches layers[LAYER_COUNT];
    bool has_seen_glass; // until then no chunk need look at its neighbours
    uint64_t version;
    int tolerances[LEVEL_COUNT];
    TerrainCounts counts[LEVEL_COUNT];
    SharedMesh shared[MATERIAL_ID_COUNT];
};

static inline TerrainCounts *counts_of(Terrain *terrain, const Entry *entry)
{
    return &terrain->counts[entry->held.pos.level];
}

static inline void mark_dirty(Terrain *terrain, Entry *entry, unsigned walls)
{
    if (!entry->dirty) {
        entry->dirty_place = (uint32_t)terrain->dirty.count;
        ARRAY_PUSH(&terrain->dirty, entry);
    }
    entry->dirty |= (uint8_t)(walls | TOUCHED);
}

// Starts on up to `most` stale chunks, and returns how many it took.
int terrain_start_builds(Terrain *terrain, int most);
// Has it built again, from its present payload.
void entry_mark_stale(Terrain *terrain, Entry *entry);
// Does that for the chunks beside a level-0 one that have glass against it.
void entry_mark_panes_stale(Terrain *terrain, const Entry *entry);
// Gives up what was built for it, and what is under way.
void entry_unbuild(Terrain *terrain, Entry *entry);
