// MagicaVoxel .vox files. Their z is up and their axes are right-handed, so their (x, y, z) is our
// (x, -z, y). Any thread may call these.
#pragma once

#include "common/bytes.h"
#include "common/error.h"
#include "server/voxels/voxel_set.h"

enum {
    VOX_MAX_FILE_SIZE = 160 * MIB,
    VOX_MAX_VOXELS = 1 << 25, // placed, counting every instance of a model
    VOX_MAX_NODES = 1 << 18,  // in the scene graph, counting a shared node each time it is reached
    VOX_MAX_DEPTH = 128,      // of the scene graph
    VOX_MODEL_SIZE = 256,     // along an edge, at most
    VOX_PALETTE_SIZE = 256,   // index 0 is empty space
};

// Adds a file's visible voxels to an empty set, with the lowest corner of them all at `at`.
// Safe on any bytes. The caller frees the set, also after a failure.
bool vox_read(Bytes file, VoxelPos at, VoxelSet *voxels, Error *error);

// Appends a file of the set's voxels, which must not be air nor share a place. It has one model
// for each cube of 256 that is used. Reading it gives the same materials again.
void vox_write(const VoxelSet *voxels, Buffer *file);

// Colours are 0xRRGGBB.
uint32_t vox_default_colour(int index);
// The material that has exactly this colour, or else the nearest of the plain colours.
Material vox_nearest_material(uint32_t colour);
