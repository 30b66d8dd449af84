#include "server/world/cache.h"

#include "common/map.h"

#include <sys/queue.h>

typedef struct Entry {
    TAILQ_ENTRY(Entry) by_age;
    ChunkName name;
    Encoded chunk;
} Entry;

typedef struct {
    Blob *payload;
    size_t users;
} Interned;

enum {
    // What a record costs beyond its size: the allocator's header, and slots in a half-empty map.
    RECORD_OVERHEAD = 16 + 2 * sizeof(MapSlot),
    ENTRY_COST = sizeof(Entry) + RECORD_OVERHEAD,
    INTERNED_COST = sizeof(Interned) + RECORD_OVERHEAD + sizeof(Blob) + 16,
};

struct Cache {
    Map entries;  // by chunk_name_key
    Map payloads; // by hash
    TAILQ_HEAD(, Entry) by_age;
    size_t capacity;
    size_t total;
    size_t bytes[LEVEL_COUNT];
    size_t chunks[LEVEL_COUNT];
};

static void charge(Cache *cache, int level, ptrdiff_t bytes)
{
    cache->bytes[level] += bytes;
    cache->total += bytes;
}

static void evict(Cache *cache, Entry *entry)
{
    int level = entry->name.pos.level;
    Interned *interned = map_get(&cache->payloads, entry->chunk.hash);
    if (--interned->users == 0) {
        charge(cache, level, -(ptrdiff_t)(INTERNED_COST + interned->payload->size));
        blob_release(interned->payload);
        free(map_remove(&cache->payloads, entry->chunk.hash));
    }
    charge(cache, level, -ENTRY_COST);
    cache->chunks[level]--;
    TAILQ_REMOVE(&cache->by_age, entry, by_age);
    free(map_remove(&cache->entries, chunk_name_key(entry->name)));
}

Cache *cache_create(size_t capacity_bytes)
{
    Cache *cache = NEW(Cache);
    TAILQ_INIT(&cache->by_age);
    cache->capacity = capacity_bytes;
    return cache;
}

void cache_resize(Cache *cache, size_t capacity_bytes)
{
    cache->capacity = capacity_bytes;
    while (cache->total > cache->capacity)
        evict(cache, TAILQ_FIRST(&cache->by_age));
}

void cache_destroy(Cache *cache)
{
    if (!cache)
        return;
    cache_resize(cache, 0);
    map_free(&cache->entries);
    map_free(&cache->payloads);
    free(cache);
}

const Encoded *cache_get(Cache *cache, ChunkName name)
{
    Entry *entry = map_get(&cache->entries, chunk_name_key(name));
    if (!entry || entry->name.origin != name.origin)
        return NULL;
    TAILQ_REMOVE(&cache->by_age, entry, by_age);
    TAILQ_INSERT_TAIL(&cache->by_age, entry, by_age);
    return &entry->chunk;
}

void cache_put(Cache *cache, ChunkName name, const Encoded *chunk)
{
    Entry *entry = map_get(&cache->entries, chunk_name_key(name));
    if (entry)
        evict(cache, entry);

    Interned *interned = map_get(&cache->payloads, chunk->hash);
    if (!interned) {
        interned = NEW(Interned);
        interned->payload = blob_retain(chunk->payload);
        map_put(&cache->payloads, chunk->hash, interned);
        charge(cache, name.pos.level, INTERNED_COST + (ptrdiff_t)chunk->payload->size);
    } else if (!bytes_equal(blob_bytes(interned->payload), blob_bytes(chunk->payload))) {
        return; // the hashes collide: this chunk goes uncached rather than wrong
    }
    interned->users++;

    entry = NEW(Entry);
    entry->name = name;
    entry->chunk = *chunk;
    entry->chunk.payload = interned->payload;
    map_put(&cache->entries, chunk_name_key(name), entry);
    TAILQ_INSERT_TAIL(&cache->by_age, entry, by_age);
    charge(cache, name.pos.level, ENTRY_COST);
    cache->chunks[name.pos.level]++;
    cache_resize(cache, cache->capacity);
}

size_t cache_bytes(const Cache *cache, int level)
{
    return cache->bytes[level];
}

size_t cache_chunks(const Cache *cache, int level)
{
    return cache->chunks[level];
}
