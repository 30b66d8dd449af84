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

// Both add the columns that reduce_lift will read: for a changed cell, and for all that a child's
// lift changes. Generating those alone is what makes the work follow the number of edits.
void reduce_need_cell(ColumnSet *columns, int index);
void reduce_need_lift(ColumnSet *columns, Bytes lift, int octant);

// The differences that an edited chunk of `level` makes to its octant of its parent. They are
// appended to `lift`, in a form that only this module reads.
void reduce_lift(const Chunk *generated, const Chunk *edited, const ColumnSet *columns, int level,
                 Buffer *lift);
void reduce_apply(Bytes lift, int octant, Chunk *parent);
