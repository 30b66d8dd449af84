// Operations that take voxels from one place, and put them in another. All boxes must be in the
// world, those that voxels go to included.
#pragma once

#include "server/operations/operation.h"

// The clipboard's origin is at the anchor.
Operation *transfer_copy(VoxelBox box, VoxelPos anchor);
Operation *transfer_cut(VoxelBox box, VoxelPos anchor);
// Into the clipboard's own box. It takes a view of its own.
Operation *transfer_paste(const Clipboard *clipboard, bool with_air);
// Leaves air behind.
Operation *transfer_move(VoxelBox box, VoxelPos offset);
// Repeats a box, side by side with itself.
Operation *transfer_stack(VoxelBox box, Face towards, int count);
// The box that those copies fill. It may be outside the world.
VoxelBox transfer_stack_box(VoxelBox box, Face towards, int count);

// Both take over the set, and leave it empty.
Operation *transfer_import(VoxelSet *set);
// The clipboard's origin is at the middle of its floor.
Operation *transfer_load(VoxelSet *set);
