// Settles the overlay in the background, a little at a time, so that what edits show is known
// before anybody asks; and keeps the light map and the file of digests up to date. It belongs to
// the tick thread.
#pragma once

#include "common/pool.h"
#include "server/world/builder.h"
#include "server/world/light_map.h"

#include <limits.h>

// All zeros is one that keeps no file. It must not move while it is busy.
typedef struct {
    Job job;
    bool busy;                // the job is with the pool
    Builder *const *builders; // one for each worker
    Slice slice;              // of the overlay
    OverlayNode *snapshot;
    ChunkPos square;
    LightMap lights; // its owner frees this

    char path[PATH_MAX];
    uint64_t land;
    uint64_t filed;    // the count of digests made when the file was last written
    double next_write; // the job sets it
    bool complained;
} Settler;

// Settles what it can from the file, before any worker has a snapshot, and keeps it from now on.
void settler_open_file(Settler *settler, const char *path, uint64_t land, Overlay *overlay);
// Gives the pool the next job, if one is due. `digests` is the count made by all the builders.
void settler_start(Settler *settler, Overlay *overlay, Pool *pool, uint64_t digests);
// Call it when the pool has handed the job back.
void settler_finish(Settler *settler);
// Spends a few seconds at most on what is not settled, and brings the file up to date. It must not
// be busy, and the pool must be idle.
void settler_close(Settler *settler, Overlay *overlay, Pool *pool, uint64_t digests);
