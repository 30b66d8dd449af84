// How edits reach the coarser levels: eight cells are reduced to the one above them.
//
// The generator samples each level by itself, so a coarse cell is not the reduction of its
// generated children, and swapping one for the other would move the ground. What passes upwards is
// therefore the difference that the edits make to the reduction, which the level above applies to
// its own generated cell. A difference too small to show there ends the climb.
//
// Pure functions, for any thread.
#pragma once

#include "common/bytes.h"
#include "common/chunk.h"

// The differences that an edited chunk of `level` makes to its octant of its parent. They are
// appended to `lift`, in a form that only reduce_apply reads.
void reduce_lift(const Chunk *generated, const Chunk *edited, int level, Buffer *lift);
void reduce_apply(Bytes lift, int octant, Chunk *parent);
