// Encoded chunks by name, bounded in bytes, evicting those long unused. Equal payloads of one
// level are stored once. It belongs to the tick thread, and is never saved.
#pragma once

#include "common/bytes.h"
#include "common/random.h"
#include "server/world/heights.h"

// A chunk as it was at one revision. Whoever holds one holds a reference to its payload.
typedef struct {
    Blob *payload;
    uint64_t hash;     // of the level and the payload
    uint64_t revision; // see overlay_revision
    uint64_t recipe;   // see builder_begin
    Heights heights;
} Encoded;

// Tells apart the chunks that different slices have at one position.
typedef struct {
    uint64_t origin; // any number that does
    ChunkPos pos;
} ChunkName;

// A map key. Two names may share one, though it takes a search to find them.
static inline uint64_t chunk_name_key(ChunkName name)
{
    return chunk_key(name.pos) ^ random_mix(name.origin);
}

typedef struct Cache Cache;

Cache *cache_create(size_t capacity_bytes);
void cache_destroy(Cache *cache);
void cache_resize(Cache *cache, size_t capacity_bytes);

// Borrowed until the next change to the cache. NULL if absent.
const Encoded *cache_get(Cache *cache, ChunkName name);
// Takes a reference of its own.
void cache_put(Cache *cache, ChunkName name, const Encoded *chunk);

// Payloads and bookkeeping together.
size_t cache_bytes(const Cache *cache, int level);
size_t cache_chunks(const Cache *cache, int level);
