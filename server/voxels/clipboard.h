// A box of voxels that has been taken out of the world, at a byte each.
//
// It is a view of shared cells, so copying, turning and moving it cost nothing. Once the cells are
// filled in, any thread may read them. Each holder releases its own view.
#pragma once

#include "common/chunk.h"
#include "server/voxels/voxel_set.h"

enum {
    CLIPBOARD_MAX_VOXELS = 1 << 26,
};

typedef struct ClipboardCells ClipboardCells;

// All zeros is an empty one.
typedef struct {
    ClipboardCells *shared;
    Material *cells;
    VoxelBox box;
    // The voxel (x, y, z) is at origin + x * steps[0] + y * steps[1] + z * steps[2].
    int64_t origin, steps[3];
} Clipboard;

// Full of air. Its memory is taken as it is written.
Clipboard clipboard_create(VoxelBox box);
// All that a set holds, with air between. It must not be empty or too large.
Clipboard clipboard_of_set(const VoxelSet *set);
Clipboard clipboard_share(const Clipboard *clipboard);
// Leaves it empty.
void clipboard_release(Clipboard *clipboard);
// Zero if it is empty.
int64_t clipboard_volume(const Clipboard *clipboard);

// The voxel must be in its box.
static inline Material *clipboard_at(const Clipboard *clipboard, VoxelPos voxel)
{
    const int64_t *steps = clipboard->steps;
    return clipboard->cells +
           (clipboard->origin + voxel.x * steps[0] + voxel.y * steps[1] + voxel.z * steps[2]);
}

void clipboard_move(Clipboard *clipboard, VoxelPos offset);
// Both keep the voxel at the origin where it is. A turn is a quarter, clockwise seen from above.
void clipboard_turn(Clipboard *clipboard);
void clipboard_flip(Clipboard *clipboard, int axis);

// Both act on the voxels that it shares with a level-0 chunk.
void clipboard_take(Clipboard *clipboard, ChunkPos pos, const Chunk *chunk);
void clipboard_paint(const Clipboard *clipboard, bool with_air, ChunkPos pos, Chunk *chunk);

// Shrinks it into one chunk, from its lowest corner, and returns the level of that chunk's cells.
// Thin walls and floors are kept.
int clipboard_preview(const Clipboard *clipboard, Chunk *preview);
