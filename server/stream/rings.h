// The chunks that one client should hold: a cut through the octree around its eye, in which every
// point within reach lies in exactly one chunk.
//
// Plain data, for one thread. Its creator destroys it.
#pragma once

#include "common/map.h"
#include "common/memory.h"
#include "common/view.h"

typedef struct Rings Rings;

// The five transitions. Moving between the bands sends no terrain.
typedef struct {
    ChunkList load_far, load_near, promote, demote, unload;
} RingChanges;

Rings *rings_create(void);
void rings_destroy(Rings *rings);

// Each replaces the lists in `changes`.
// Makes the exact cut for a view and an eye, whatever came before: for joining and teleporting.
void rings_jump(Rings *rings, const View *view, Point eye, RingChanges *changes);
// Follows a moving eye. What is finer than it need be stays so within the hysteresis.
// Returns the number of nodes looked at, which is zero until the eye has moved a quarter chunk.
size_t rings_move(Rings *rings, Point eye, RingChanges *changes);
// Splits more than the rings would: the chunks above level 0 whose keys are in the map, which must
// have their ancestors too. The map is borrowed; call this again whenever it changes.
void rings_refine(Rings *rings, const Map *splits, RingChanges *changes);

void ring_changes_free(RingChanges *changes);
