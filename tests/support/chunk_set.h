// A set of chunks that fails the test on adding a member twice or removing a stranger.
#pragma once

#include "client/core/audit.h"
#include "common/map.h"

// All zeros is an empty set. Free it with map_free.
typedef Map ChunkSet;

void chunk_set_add(ChunkSet *set, ChunkPos pos);
void chunk_set_remove(ChunkSet *set, ChunkPos pos);
bool chunk_set_has(const ChunkSet *set, ChunkPos pos);
// The level of the member that holds a point, or -1.
int chunk_set_level_at(const ChunkSet *set, Point point);
Audit chunk_set_audit(const ChunkSet *set, Point eye, double reach);
