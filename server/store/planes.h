// A chunk of a turned slice is made of 32 planes, one from each of as many saved chunks. These
// move voxels between the two. A plane is the voxels of a chunk that have one x, from 0 to 31.
//
// Pure functions, for any thread.
#pragma once

#include "server/store/overrides.h"

// Which plane of its chunk an x or a w lies in.
static inline int plane_of(int32_t coordinate)
{
    return coordinate & (CHUNK_SIZE - 1);
}

// The same cell, in another plane.
static inline int index_in_plane(int index, int plane)
{
    return cell_index(plane, index % CHUNK_SIZE, index / CHUNK_AREA);
}

// Adds the voxels of one plane to `out`, as another plane. Follow it with runs_tidy, unless `out`
// was empty.
void runs_copy_plane(const Runs *runs, int from, int to, Runs *out);
// Replaces `out` with the voxels of all other planes.
void runs_without_plane(const Runs *runs, int plane, Runs *out);
// Sorts runs that do not overlap and joins those that meet, so that equal voxels give equal runs.
void runs_tidy(Runs *runs);
