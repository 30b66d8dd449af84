// The lamps of an overlay that show from afar, as a short list for each square of each level.
//
// It follows the overlay in passes. A pass compares two snapshots of the root, looks again at the
// stacks around what changed, and merges upwards from there. The tick thread begins and ends it,
// and may read the map at any time; in between, one worker at a time takes it a step further.
#pragma once

#include "common/map.h"
#include "server/world/lamps.h"

typedef struct {
    uint64_t hash; // of the lights; never zero
    int grain;     // those in a cube of 2^grain m are merged, so at zero each is one lamp
    size_t count;
    Light lights[];
} LightSquare;

// All zeros is the map of an overlay without edits. Its creator frees it.
typedef struct {
    Map squares;      // by square_key; none is empty
    uint64_t puts;    // of the overlay, that it has caught up with
    uint64_t changes; // passes that changed any square
    OverlayNode *root;

    // The pass in hand, if there is a `next_root`.
    OverlayNode *next_root;
    uint64_t next_puts;
    bool listed, done;
    ChunkList stacks; // that are still to be looked at
    Map fresh;        // squares that will replace others, or remove them if they are empty
} LightMap;

void light_map_free(LightMap *map);

// NULL if it has no lights. The level is from LIGHT_FINEST_LEVEL to ROOT_LEVEL. Borrowed until
// the next light_map_after_step.
const LightSquare *light_map_square(const LightMap *map, ChunkPos square);

// True if there is a step to take.
bool light_map_before_step(LightMap *map, Overlay *overlay);
// On any thread. It takes a few hundredths of a second at most, but for the merging in the last.
void light_map_step(LightMap *map, LampFinder *finder);
void light_map_after_step(LightMap *map);
