// Chooses where players start on real land: level, open ground that sees the most.
#pragma once

#include "server/create/height_grid.h"
#include "server/land/base_land.h"

// It searches the columns of a box. The sampler has the land that was made of the grid.
Spawn viewpoint_find(const HeightGrid *grid, Sampler *sampler, VoxelBox box);
