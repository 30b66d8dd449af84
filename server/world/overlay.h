// The edits in memory: a sparse, copy-on-write octree with the overrides at its leaves.
//
// The tick thread changes the tree, and takes and releases snapshots of any node. An edit copies
// the nodes that a snapshot shares, so a worker builds from its snapshot without a lock on the
// world.
#pragma once

#include "common/bytes.h"
#include "common/chunk.h"
#include "server/gen/generator.h"

typedef struct OverlayNode OverlayNode;

// All zeros is a world without edits.
typedef struct {
    OverlayNode *root;
} Overlay;

void overlay_free(Overlay *overlay);

// Sets a level-0 chunk's overrides, retaining them; NULL is none. The chunk and each of its
// ancestors take the revision.
void overlay_put(Overlay *overlay, ChunkPos pos, Blob *overrides, uint64_t revision);
// Of the last edit within a chunk of any level, or zero.
uint64_t overlay_revision(const Overlay *overlay, ChunkPos pos);

bool overlay_has_edits(const Overlay *overlay, ChunkPos pos);
size_t overlay_edited_chunks(const Overlay *overlay);
// Replaces the list with one edited level-0 chunk from each chunk of a level that has any. False if
// there are more than `limit`.
bool overlay_sites(const Overlay *overlay, int level, size_t limit, ChunkList *sites);

// The edits within a chunk as they are now, or NULL if it never had any.
OverlayNode *overlay_snapshot(Overlay *overlay, ChunkPos pos);
// Accepts NULL.
void overlay_release(OverlayNode *snapshot);

// One thread's tools for turning snapshots into chunks. Its creator destroys it.
typedef struct Builder Builder;

Builder *builder_create(const Generator *generator);
void builder_destroy(Builder *builder);

// A hash of all that the edits contribute to a chunk: equal recipes give equal chunks, and zero
// means the generated one. The first call for a node reduces whatever changed below it.
uint64_t builder_recipe(Builder *builder, OverlayNode *snapshot, ChunkPos pos);
// True if it can tell, without building it, that the chunk is all one material.
bool builder_uniform(Builder *builder, OverlayNode *snapshot, ChunkPos pos, Material *material);
// The chunk with its edits. It is the builder's, and valid until its next call.
const Chunk *builder_chunk(Builder *builder, OverlayNode *snapshot, ChunkPos pos);
// Chunks that this builder has had generated at a level.
uint64_t builder_generated(const Builder *builder, int level);
