// Turns one chunk, without its neighbours, into greedily merged quads.
//
// It goes by three steps: columns.h makes bit masks of the cells, faces.h finds from those what
// shows and what merges, and patches.h makes quads of that.
//
// The faces on the chunk's six borders, its walls, are all there, in groups of their own. So a
// mesh is watertight beside any level, and walls.h decides how much of each wall has to be drawn.
#pragma once

#include "client/mesh/quad.h"
#include "common/view.h"

// The groups in the order they are stored. Each wall follows the inner faces that look its way,
// so the two are one range.
enum {
    GROUP_WATER = 2 * FACE_COUNT,               // where water meets air within the chunk
    GROUP_GLASS = GROUP_WATER + 1 + FACE_COUNT, // left empty for panes.h
    GROUP_COUNT,
};

static inline int group_inner(Face face)
{
    return 2 * (int)face;
}

static inline int group_wall(Face face)
{
    return 2 * (int)face + 1;
}

// The one that looks up comes first, to make one range with GROUP_WATER.
static inline int group_water_wall(Face face)
{
    return GROUP_WATER + 1 + ((int)face + FACE_COUNT - FACE_UP) % FACE_COUNT;
}

// What a chunk shows to the neighbour on one side. Heights are in cells.
typedef struct {
    uint8_t open_from; // all is solid below this; CHUNK_SIZE if the whole side is
    uint8_t solid_to;  // nothing is solid from here up
    bool wet;          // there is water on it
    bool glazed;       // or glass, which at level 0 counts as open
} Border;

// All zeros is not a valid layout: an empty chunk's is mesh_layout_empty().
typedef struct {
    Border borders[FACE_COUNT];
    uint8_t low, high;                // cells between which the solid inner faces lie
    bool has_glass;                   // at level 0; coarser glass is meshed as any solid
    uint32_t starts[GROUP_COUNT + 1]; // of each group among the quads, then their number
} MeshLayout;

// Its maker frees `quads`.
typedef struct {
    MeshLayout layout;
    Quad *quads;
} Mesh;

// One thread's working memory. Its creator destroys it.
typedef struct Mesher Mesher;

Mesher *mesher_create(void);
void mesher_destroy(Mesher *mesher);

// Fill heights may move by `tolerance` sixteenths, so that more faces merge; that is done to the
// chunk itself.
Mesh mesher_build(Mesher *mesher, Chunk *chunk, int level, int tolerance);
// The mesh of a chunk that is all one material, without the work. Glass is taken for opaque.
Mesh mesh_of_material(Material material);

// The most that keeps a level's ground within 2 px of the truth, at 1080p and 70 degrees.
int mesh_tolerance(const View *view, int level);

static inline MeshLayout mesh_layout_empty(void)
{
    return (MeshLayout){.low = CHUNK_SIZE};
}

static inline uint32_t mesh_size(const MeshLayout *layout)
{
    return layout->starts[GROUP_COUNT];
}

static inline QuadRange mesh_group(const MeshLayout *layout, int group)
{
    return (QuadRange){layout->starts[group], layout->starts[group + 1] - layout->starts[group]};
}
