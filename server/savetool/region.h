// The edits in a box of one of a world's slices, held in memory. Once loaded, any thread may read
// it.
#pragma once

#include "common/slice.h"
#include "server/store/database.h"
#include "server/store/overrides.h"

// All zeros is an empty region.
typedef struct {
    Slice slice;
    Map overrides; // a sound Blob by chunk_key, for each edited chunk that touches the box
} Region;

// Fails on a damaged chunk. Free the region in any case.
bool region_load(Region *region, Database *db, Slice slice, VoxelBox box, Error *error);
void region_free(Region *region);

static inline const Blob *region_overrides(const Region *region, ChunkPos pos)
{
    return map_get(&region->overrides, chunk_key(pos));
}
