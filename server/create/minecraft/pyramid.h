// The order in which an import's tiles are made, and the coarser squares that wait for them.
//
// Tiles follow a Z-order curve, on which each square's tiles come one after another. So only a few
// squares of each level wait at a time, however large the world is.
#pragma once

#include "common/map.h"
#include "server/create/minecraft/reducer.h"

#include <pthread.h>

enum {
    TILE_LEVEL = 2, // a tile is a square of this level, and one thread's task
};

// Its owner frees it.
typedef struct {
    ARRAY(uint64_t) tiles; // places on the curve
    pthread_mutex_t mutex;
    Map waiting;
} Pyramid;

void pyramid_init(Pyramid *pyramid);
void pyramid_free(Pyramid *pyramid);

// Passes over a tile that is outside the world. A tile may be added again.
void pyramid_add_tile(Pyramid *pyramid, int32_t x, int32_t z);
// Sorts the tiles and drops repeats. It must follow the last addition.
void pyramid_sort(Pyramid *pyramid);
ChunkPos pyramid_tile(const Pyramid *pyramid, size_t number);

// Any thread may call it, once for each tile. It takes over the tile's quarter, and writes the
// squares that were waiting for nothing else.
void pyramid_finish_tile(Pyramid *pyramid, Reducer *reducer, size_t number, Quarter *quarter);
