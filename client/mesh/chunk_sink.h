// Something other than meshes that the terrain's chunks can be made into. The terrain still decides
// when a chunk is built and which are shown.
#pragma once

#include "client/mesh/workers.h"

// What a sink keeps for a chunk. Zero is a chunk of air.
typedef uint32_t SinkHandle;

// Embed it in the struct that keeps the chunks. All but `build` are called on the terrain's thread.
typedef struct ChunkSink ChunkSink;
struct ChunkSink {
    // On a worker, from bench->chunk. The result is one block of `*size` bytes, for free().
    void *(*build)(Workbench *bench, int level, size_t *size);
    SinkHandle (*keep)(ChunkSink *sink, const void *built);
    SinkHandle (*keep_uniform)(ChunkSink *sink, Material material);
    // A chunk that is shown may be shown again with other contents. No two overlap.
    void (*show)(ChunkSink *sink, ChunkPos pos, SinkHandle handle);
    void (*hide)(ChunkSink *sink, ChunkPos pos);
    // It is no longer shown.
    void (*release)(ChunkSink *sink, SinkHandle handle);
};
