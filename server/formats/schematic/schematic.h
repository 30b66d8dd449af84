// Builds saved by Minecraft's editors and by Luanti: Sponge's .schem in versions 1 to 3, MCEdit's
// .schematic, .litematic and .mts. Any thread may call these.
#pragma once

#include "common/bytes.h"
#include "server/formats/blocks/table.h"
#include "server/voxels/voxel_set.h"

enum {
    SCHEMATIC_MAX_UNPACKED = 320 * MIB,
    SCHEMATIC_MAX_VOLUME = 1 << 27, // of all its regions, with their air
    SCHEMATIC_MAX_BLOCKS = 1 << 25, // that are not air
    SCHEMATIC_MAX_EDGE = UINT16_MAX,
    SCHEMATIC_MAX_PALETTE = 1 << 16,
};

// Whether a file starts as one of them may.
bool schematic_is_likely(Bytes file);

// Adds a file's voxels and remarks to an empty set. `at` is the lowest corner of the box around
// all that the file does not call air. Safe on any bytes. The caller frees the set, also after a
// failure.
bool schematic_read(Bytes file, const BlockTable *table, VoxelPos at, VoxelSet *voxels,
                    Error *error);

// Appends a Sponge schematic, version 2, of a set that is not empty. Reading it gives the same
// materials again. Fails if the set's box is too large.
bool schematic_write(const VoxelSet *voxels, Buffer *file, Error *error);
