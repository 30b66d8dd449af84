// Where the formats' readers put their blocks. A file is read twice: first to check and measure it,
// and then to place it. So a reader keeps nothing, and a bad file places nothing.
#pragma once

#include "server/formats/blocks/census.h"
#include "server/formats/schematic/schematic.h"

// In the file's own coordinates, along our axes.
typedef struct {
    int64_t x, y, z;
} FilePos;

typedef struct {
    BlockCensus census;
    BlockPalette palette; // for the reader's use
    int64_t volume;       // of the regions begun in this reading

    // Found in the first reading.
    int64_t blocks, placed;
    FilePos min, max;

    // Set for the second.
    VoxelSet *voxels;
    VoxelPos at;
} Placement;

// Checks a region's size against the limits, and empties the palette.
bool placement_begin_region(Placement *placement, FilePos size, Error *error);
// Puts a kind in the palette. Indexes may come in any order.
bool placement_define(Placement *placement, int64_t index, BlockKind *kind, Error *error);
// NULL if the palette lacks it.
BlockKind *placement_look_up(const Placement *placement, uint64_t index, Error *error);
bool placement_add(Placement *placement, FilePos pos, BlockKind *kind, Error *error);
// Between the readings.
bool placement_aim(Placement *placement, VoxelPos at, VoxelSet *voxels, Error *error);
void placement_free(Placement *placement);

// Minecraft's editors store x fastest, then z, then y.
static inline void file_pos_step(FilePos *pos, FilePos size)
{
    if (++pos->x < size.x)
        return;
    pos->x = 0;
    if (++pos->z < size.z)
        return;
    pos->z = 0;
    pos->y++;
}

static inline size_t file_pos_volume(FilePos size)
{
    return (size_t)(size.x * size.y * size.z);
}
