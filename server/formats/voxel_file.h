// Reads a build from a file in any format that we know, by its content rather than its name.
#pragma once

#include "server/voxels/voxel_set.h"

VoxelReader voxel_file_read;
