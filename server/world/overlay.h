// The edits in memory: a sparse, copy-on-write quadtree with a stack's overrides at each leaf. A
// node of level L is the square of the map that chunks of level L stand in.
//
// The tick thread changes the tree, and takes and releases snapshots of any node. An edit copies
// the nodes that a snapshot shares, so a worker builds from its snapshot without a lock on the
// world.
#pragma once

#include "server/world/digest.h"

#include <stdatomic.h>

typedef struct OverlayNode OverlayNode;

// A chunk that is edited far from others has about five of these to itself, so they are kept small.
struct OverlayNode {
    union {
        OverlayNode *quarters[4]; // by x, then z
        struct {                  // of a leaf
            EditedChunks chunks;
            Blob *digest; // once it is settled, unless it has no overrides
        };
    };
    unsigned edited; // chunks at or below it that have overrides

    // The tick thread's alone.
    unsigned references;
    uint64_t revision;
    unsigned unread; // edits since it was last settled

    bool is_leaf;
    // The first worker to set `claimed` fills in the rest, and then sets `settled`.
    atomic_bool claimed, settled;
    Exposure exposure; // until then, see overlay_exposure
    // Above the leaves, where the square is one column of cells of some level. As in a CellColumn.
    unsigned cell_count;
    ColumnCell *cells;
};

// All zeros is a world without edits.
typedef struct {
    OverlayNode *root;
    uint64_t puts; // calls of overlay_put
} Overlay;

void overlay_free(Overlay *overlay);

// Sets a level-0 chunk's overrides, retaining them; NULL is none.
void overlay_put(Overlay *overlay, ChunkPos pos, Blob *overrides, uint64_t revision);
// Of the last edit to a level-0 chunk; for a coarser one, of the last in its square. Or zero.
uint64_t overlay_revision(const Overlay *overlay, ChunkPos pos);

size_t overlay_edited_chunks(const Overlay *overlay);
// Replaces the list with one edited level-0 chunk from each square of a level that has any. False
// if there are more than `limit`.
bool overlay_sites(const Overlay *overlay, int level, size_t limit, ChunkList *sites);

// The square that a chunk stands in, or NULL if it never had edits. Borrowed until the next edit.
OverlayNode *overlay_find(const Overlay *overlay, ChunkPos pos);
// The same as it is now, to be released.
OverlayNode *overlay_snapshot(Overlay *overlay, ChunkPos pos);
// Accepts NULL.
void overlay_release(OverlayNode *snapshot);

// Finds a square that is not settled and has about `limit` unread edits at most. False if none is.
bool overlay_next_unsettled(const Overlay *overlay, unsigned limit, ChunkPos *square);

// Any thread may call these on a snapshot.

// Of a node that is not settled, it is that from before its edits: the best answer for now.
Exposure overlay_exposure(const OverlayNode *node);
// These are for whoever claimed the node, or before there are workers. Both return true if the
// exposure has changed. The second takes over the reference to the digest.
bool overlay_settle(OverlayNode *node, Exposure exposure);
bool overlay_settle_leaf(OverlayNode *leaf, Blob *digest);
ChunkPos square_quarter(ChunkPos square, int quarter);
// Calls `visit` for each node of `level` below this one that has overrides. Accepts NULL.
void overlay_visit(OverlayNode *node, ChunkPos square, int level,
                   void (*visit)(void *context, OverlayNode *node, ChunkPos square), void *context);
// A hash of a leaf's place and of its overrides in some rows, or zero if it has none there.
uint64_t overlay_hash(const OverlayNode *leaf, ChunkPos square, RowRange rows);
