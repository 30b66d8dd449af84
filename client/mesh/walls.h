// Decides how much of a mesh's wall the chunks shown beside it leave in sight. Plain functions.
#pragma once

#include "client/mesh/mesher.h"

// What lies beyond one side of a chunk. Start from wall_begin(), and add every neighbour.
typedef struct {
    uint8_t open_from; // cells of the chunk itself; CHUNK_SIZE if the side is sealed
    bool wet;          // a neighbour has water there
    bool glazed;       // or glass, on an upright side
    bool bare;         // part of the side has no neighbour
    bool level_zero;   // the neighbour is of level 0
} Wall;

static inline Wall wall_begin(void)
{
    return (Wall){.open_from = CHUNK_SIZE};
}

// `border` is the neighbour's side that touches this face of the chunk at `pos`.
void wall_add_neighbour(Wall *wall, ChunkPos pos, Face face, ChunkPos neighbour, Border border);
void wall_leave_bare(Wall *wall);

bool wall_shows_solid(Wall wall, Border own);
// Water is see-through, so its walls must not be drawn between two bodies of it, nor on glass.
bool wall_shows_water(Wall wall, ChunkPos pos, Face face);
