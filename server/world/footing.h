// Where a body can stand in a column. It builds what it needs on the tick thread.
#pragma once

#include "server/world/world.h"

// The top of the highest voxel in a column that is not air.
int32_t world_top(WorldSlice *slice, int32_t x, int32_t z);
// The same, but under any trees. False if they leave a body no room there.
bool world_floor(WorldSlice *slice, int32_t x, int32_t z, int32_t *floor);
