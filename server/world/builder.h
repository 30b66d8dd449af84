// Turns snapshots of the overlay into chunks of any level.
//
// It, stack.c and lamps.c ask the land for three things only: a chunk, whether a chunk is uniform,
// and the surface at some places.
#pragma once

#include "server/world/lamps.h"

// One thread's tools. Its creator destroys it, before the generator.
typedef struct Builder Builder;

// Counted since it was made. Any thread may ask.
typedef struct {
    uint64_t digests;   // stacks whose voxels it read
    uint64_t exposures; // nodes that it settled with a new exposure
} BuilderCounts;

Builder *builder_create(const BaseLand *base_land);
void builder_destroy(Builder *builder);
BuilderCounts builder_counts(const Builder *builder);

// Of the snapshots that it is given from now on. It starts at home.
void builder_set_slice(Builder *builder, Slice slice);

// Works out whatever is not yet known of a node and of all below it.
void builder_settle(Builder *builder, OverlayNode *snapshot, ChunkPos square);

// These live as long as the builder, and follow its slice.
Sampler *builder_sampler(const Builder *builder);
LampFinder *builder_lamp_finder(const Builder *builder);

// Starts on a chunk, from the snapshot of its square, which may be NULL. Returns its recipe: a hash
// of all that the edits contribute. Equal recipes give equal chunks, and zero the generated one.
uint64_t builder_begin(Builder *builder, OverlayNode *snapshot, ChunkPos pos);
// True if it can tell, without building it, that this chunk is all one material.
bool builder_uniform(Builder *builder, Material *material);
// This chunk with its edits. It is the builder's, and valid until its next call.
const Chunk *builder_chunk(Builder *builder);
