// Where trees stand, in all four axes.
//
// A trunk is thinner than its crown, so most slices through a tree that stood still would show
// leaves in the air. Instead a tree lies along the diagonal on which x - w is constant, as the hill
// under it does, and every slice of either kind that meets the crown meets the trunk too.
//
// So a plot is 8 m square in x - w and z, and holds one tree after another along w. The ground is
// looked at only at knots some metres apart, one of which is at w = 0. At a knot a tree is full
// grown or absent, and between two it swells, dwindles or stays as it is.
#pragma once

#include "server/gen/species.h"
#include "server/gen/structures.h"

enum {
    PLOT_SHIFT = 3,
    LAST_PLOT_LEVEL = 2, // the coarsest whose tiles may be searched for trees
    // Plots around a tile whose trees may reach into it.
    PLOT_MARGIN = (TREE_MAX_REACH >> PLOT_SHIFT) + 1,
    // Metres of w. A crown narrows by at most a metre in each, or it would outlast its trunk.
    MIN_KNOT_GAP = 12,
    MAX_KNOT_GAP = 15,
    // A slice meets a plot's trees in at most four gaps, and a gap has at most two trees.
    PLOT_MAX_SPANS = 4 * 2,
};

// The most that plots_find gives for a tile.
#define TILE_MAX_PLOTS(level)                                    \
    (((CHUNK_SIZE << (level) >> PLOT_SHIFT) + 2 * PLOT_MARGIN) * \
     ((CHUNK_SIZE << (level) >> PLOT_SHIFT) + 2 * PLOT_MARGIN))
#define TILE_MAX_SPANS(level) (TILE_MAX_PLOTS(level) * PLOT_MAX_SPANS)

// A tree from one knot up to the next. The pairs are for those two knots.
typedef struct {
    int32_t x, z, w; // of its foot at the first
    float scale[2];
    int16_t ground[2];
    bool grown[2];
    uint8_t length; // metres of w
    uint8_t species;
    uint8_t turn; // one of the eight ways to turn and mirror its shape
} TreeSpan;

// The trees that may reach into a box of a slice and show at a level, in the same order whichever
// box and slice it is. Returns their count. They keep clear of the structures.
int plots_find(const Land *land, Slice slice, VoxelBox box, int level,
               const StructureList *structures, TreeSpan *spans);

// The scale of the tallest tree that a column's plot would have if it stood there, or zero.
float plots_tree_scale(const Land *land, Voxel4 place, const Column *column);

// True if leaves may come within `distance` metres of a column at w = 0; at most 60 may be asked
// for.
bool plots_have_tree_near(const Land *land, int32_t x, int32_t z, int32_t distance);

// `size` is a tree's own luck.
static inline float tree_scale(uint8_t vigour, uint8_t size)
{
    return 0.56F + (float)vigour * (0.3F / UINT8_MAX) + (float)size * (0.54F / UINT8_MAX);
}

// The share of its full width that a tree has, `share` of the way from a knot where it is absent to
// one where it is grown. It is there a little early, which keeps a wood as closed as at w = 0.
static inline float tree_growth(float share)
{
    return MIN(share * 1.25F, 1);
}

// The share of its height. It gains that while it is still slim, so that a turned slice shows its
// crown upright.
static inline float tree_stature(float growth)
{
    return growth * (2 - growth);
}
