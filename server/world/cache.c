#include "server/world/cache.h"

#include "common/map.h"
#include "common/random.h"

#include <sys/queue.h>

typedef struct Entry {
    TAILQ_ENTRY(Entry) by_age;
    uint64_t moved_at; // to the young end, counted in such moves
    ChunkName name;
    Encoded chunk;
} Entry;

typedef struct {
    Blob *payload;
    size_t users;
} Interned;

enum {
    // A map that grows moves all its entries at once, so there are many small ones.
    SHARDS = 256,
    // What a record costs beyond its size: the allocator's header, and slots in a half-empty map.
    RECORD_OVERHEAD = 16 + 2 * sizeof(MapSlot),
    ENTRY_COST = sizeof(Entry) + RECORD_OVERHEAD,
    INTERNED_COST = sizeof(Interned) + RECORD_OVERHEAD + sizeof(Blob) + 16,
};

struct Cache {
    Map entries[SHARDS];  // by chunk_name_key
    Map payloads[SHARDS]; // by hash
    TAILQ_HEAD(, Entry) by_age;
    size_t count;
    uint64_t moves;
    size_t capacity;
    size_t total;
    size_t bytes[LEVEL_COUNT];
    size_t chunks[LEVEL_COUNT];
};

// Not by the low bits of the mix, which a map itself goes by.
static Map *shard_of(Map shards[SHARDS], uint64_t key)
{
    return &shards[(random_mix(key) >> 32) % SHARDS];
}

static void *sharded_get(Map shards[SHARDS], uint64_t key)
{
    return map_get(shard_of(shards, key), key);
}

static void sharded_put(Map shards[SHARDS], uint64_t key, void *value)
{
    map_put(shard_of(shards, key), key, value);
}

static void *sharded_remove(Map shards[SHARDS], uint64_t key)
{
    return map_remove(shard_of(shards, key), key);
}

static void charge(Cache *cache, int level, ptrdiff_t bytes)
{
    cache->bytes[level] += bytes;
    cache->total += bytes;
}

static void evict(Cache *cache, Entry *entry)
{
    int level = entry->name.pos.level;
    Interned *interned = sharded_get(cache->payloads, entry->chunk.hash);
    if (--interned->users == 0) {
        charge(cache, level, -(ptrdiff_t)(INTERNED_COST + interned->payload->size));
        blob_release(interned->payload);
        free(sharded_remove(cache->payloads, entry->chunk.hash));
    }
    charge(cache, level, -ENTRY_COST);
    cache->chunks[level]--;
    cache->count--;
    TAILQ_REMOVE(&cache->by_age, entry, by_age);
    free(sharded_remove(cache->entries, chunk_name_key(entry->name)));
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
    for (int shard = 0; shard < SHARDS; shard++) {
        map_free(&cache->entries[shard]);
        map_free(&cache->payloads[shard]);
    }
    free(cache);
}

static void make_youngest(Cache *cache, Entry *entry)
{
    TAILQ_INSERT_TAIL(&cache->by_age, entry, by_age);
    entry->moved_at = ++cache->moves;
}

const Encoded *cache_get(Cache *cache, ChunkName name)
{
    Entry *entry = sharded_get(cache->entries, chunk_name_key(name));
    if (!entry || entry->name.origin != name.origin)
        return NULL;
    // A move writes to two entries that the processor's cache does not hold, so the youngest
    // quarter stay as they are.
    if (cache->moves - entry->moved_at >= cache->count / 4) {
        TAILQ_REMOVE(&cache->by_age, entry, by_age);
        make_youngest(cache, entry);
    }
    return &entry->chunk;
}

void cache_put(Cache *cache, ChunkName name, const Encoded *chunk)
{
    Entry *entry = sharded_get(cache->entries, chunk_name_key(name));
    if (entry)
        evict(cache, entry);

    Interned *interned = sharded_get(cache->payloads, chunk->hash);
    if (!interned) {
        interned = NEW(Interned);
        interned->payload = blob_retain(chunk->payload);
        sharded_put(cache->payloads, chunk->hash, interned);
        charge(cache, name.pos.level, INTERNED_COST + (ptrdiff_t)chunk->payload->size);
    } else if (!bytes_equal(blob_bytes(interned->payload), blob_bytes(chunk->payload))) {
        return; // the hashes collide: this chunk goes uncached rather than wrong
    }
    interned->users++;

    entry = NEW(Entry);
    entry->name = name;
    entry->chunk = *chunk;
    entry->chunk.payload = interned->payload;
    sharded_put(cache->entries, chunk_name_key(name), entry);
    make_youngest(cache, entry);
    cache->count++;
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
