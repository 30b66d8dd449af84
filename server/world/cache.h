// Encoded chunks by position, bounded in bytes, evicting the least recently used. Equal payloads of
// one level are stored once. It belongs to the tick thread, and is never saved.
#pragma once

#include "common/bytes.h"
#include "server/world/heights.h"

// A chunk as it was at one revision. Whoever holds one holds a reference to its payload.
typedef struct {
    Blob *payload;
    uint64_t hash;     // of the level and the payload
    uint64_t revision; // see overlay_revision
    uint64_t recipe;   // see builder_begin
    Heights heights;
} Encoded;

typedef struct Cache Cache;

Cache *cache_create(size_t capacity_bytes);
void cache_destroy(Cache *cache);
void cache_resize(Cache *cache, size_t capacity_bytes);

// Borrowed until the next change to the cache. NULL if absent.
const Encoded *cache_get(Cache *cache, ChunkPos pos);
// Takes a reference of its own.
void cache_put(Cache *cache, ChunkPos pos, const Encoded *chunk);

// Payloads and bookkeeping together.
size_t cache_bytes(const Cache *cache, int level);
size_t cache_chunks(const Cache *cache, int level);
