// The slices that are in use, each with an overlay of the edits that lie in it. Only world.c uses
// this, on the tick thread.
#pragma once

#include "common/map.h"
#include "server/world/settler.h"
#include "server/world/world.h"

struct WorldSlice {
    World *world;
    Slice slice;
    uint64_t serial; // from 1. A slice that is opened again gets another
    unsigned references;
    Overlay overlay;
    Journal journal;
    Settler settler;
};

typedef struct {
    EditIndex *saved;
    Map open; // WorldSlice by slice_key
    uint64_t last_serial;
} Slices;

Slices slices_create(void);
// All must have been released.
void slices_free(Slices *slices);

// Takes a reference, and fills the overlay if it is the first.
WorldSlice *slices_open(Slices *slices, World *world, Slice slice);
void slices_release(Slices *slices, WorldSlice *slice);

// See world_edit.
void slices_edit(Slices *slices, ChunkUpdates updates, uint64_t revision, EditListener listener);
