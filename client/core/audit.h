// Checks that a set of chunks covers every point within reach exactly once. It shares no logic with
// the code that chooses the chunks, so it can judge it.
#pragma once

#include "common/coords.h"

typedef struct {
    size_t holes;    // largest cubes within reach that no chunk touches
    size_t overlaps; // chunks that lie inside another
} Audit;

// Reach is measured on the map, at every height of the world.
Audit audit_chunks(const ChunkList *chunks, Point eye, double reach);
