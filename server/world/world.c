#include "server/world/world.h"

#include "common/map.h"
#include "common/pool.h"
#include "proto/codec.h"
#include "server/world/settler.h"

#include <xxhash.h>

enum {
    BATCH_ORDERS = 32,
    // However much land is on order, movement and edits must not wait for a core.
    WORKER_NICENESS = 8,
};

typedef enum {
    OUTCOME_SKIPPED, // nobody wanted it when its turn came
    OUTCOME_CHEAP,   // uniform, or the same as before the edits
    OUTCOME_BUILT,
} Outcome;

struct Order {
    ChunkPos pos;
    atomic_int wanted; // by this many; workers only read it
    bool urgent;
    bool done;
    uint64_t revision;
    // From the batch's submission to its collection, the rest is the worker's.
    OverlayNode *snapshot;
    Encoded chunk; // at first the stale one from the cache, if there was one
    Outcome outcome;
};

// Orders from one column of chunks, for one worker.
typedef struct {
    Job job;
    World *world;
    Order *orders[BATCH_ORDERS];
    int count;
} Batch;

struct World {
    Overlay overlay;
    Cache *cache;
    Pool *pool;
    // One of each for every worker, and the last for the tick thread.
    Builder **builders;
    Codec **codecs;
    Settler settler;
    BuilderCounts counts; // of all the builders, at the last update
    Chunk decoded;
    Map orders; // the newest unfinished one of each chunk
    Batch *open_batch;
    size_t backlog;
    LevelStats stats[LEVEL_COUNT];
};

World *world_create(size_t cache_bytes)
{
    World *world = NEW(World);
    world->cache = cache_create(cache_bytes);
    return world;
}

bool world_start(World *world, const Generator *generator, int threads, const Wakeup *on_built,
                 Error *error)
{
    world->pool = pool_create(threads, on_built, error);
    if (!world->pool)
        return false;
    pool_set_niceness(world->pool, WORKER_NICENESS);
    world->builders = NEW_ARRAY(Builder *, threads + 1);
    world->codecs = NEW_ARRAY(Codec *, threads + 1);
    for (int i = 0; i <= threads; i++) {
        world->builders[i] = builder_create(generator);
        world->codecs[i] = codec_create();
    }
    world->settler.builders = world->builders;
    return true;
}

void world_keep_digests(World *world, const char *path, uint64_t land)
{
    settler_open_file(&world->settler, path, land, &world->overlay);
}

void world_resize_cache(World *world, size_t cache_bytes)
{
    cache_resize(world->cache, cache_bytes);
}

void world_edit(World *world, ChunkPos pos, Blob *overrides, uint64_t revision)
{
    overlay_put(&world->overlay, pos, overrides, revision);
}

EditError world_edit_error(const World *world, ChunkPos pos)
{
    const OverlayNode *node = overlay_find(&world->overlay, pos);
    if (!node)
        return (EditError){0, true};
    bool settled = node->settled;
    return (EditError){exposure_error(settled ? &node->exposure : &node->earlier, pos), settled};
}

uint64_t world_error_epoch(const World *world)
{
    return world->counts.exposures;
}

uint64_t world_digests(const World *world)
{
    return world->counts.digests;
}

uint64_t world_revision(const World *world, ChunkPos pos)
{
    return overlay_revision(&world->overlay, pos);
}

static Outcome build(Builder *builder, Codec *codec, Order *order)
{
    Encoded *chunk = &order->chunk;
    uint64_t recipe = builder_begin(builder, order->snapshot, order->pos);
    chunk->revision = order->revision;
    if (chunk->payload && chunk->recipe == recipe)
        return OUTCOME_CHEAP;

    Material material;
    bool uniform = builder_uniform(builder, &material);
    blob_release(chunk->payload);
    if (uniform) {
        chunk->payload = payload_of_material(material);
        chunk->heights = heights_of_material(material);
    } else {
        const Chunk *cells = builder_chunk(builder);
        chunk->payload = codec_encode(codec, cells);
        chunk->heights = heights_of_chunk(cells);
    }
    chunk->hash =
        XXH3_64bits_withSeed(chunk->payload->data, chunk->payload->size, order->pos.level);
    chunk->recipe = recipe;
    return uniform ? OUTCOME_CHEAP : OUTCOME_BUILT;
}

static void run_batch(Job *job, int worker)
{
    Batch *batch = CONTAINER_OF(job, Batch, job);
    const World *world = batch->world;
    for (int i = 0; i < batch->count; i++) {
        Order *order = batch->orders[i];
        order->outcome = order->wanted
                             ? build(world->builders[worker], world->codecs[worker], order)
                             : OUTCOME_SKIPPED;
    }
}

static void submit_open_batch(World *world)
{
    if (world->open_batch)
        pool_submit(world->pool, &world->open_batch->job);
    world->open_batch = NULL;
}

static bool batch_takes(const Batch *batch, const Order *order)
{
    const Order *first = batch->orders[0];
    return batch->count < BATCH_ORDERS && first->urgent == order->urgent &&
           first->pos.level == order->pos.level && first->pos.x == order->pos.x &&
           first->pos.z == order->pos.z;
}

static void enqueue(World *world, Order *order)
{
    if (world->open_batch && !batch_takes(world->open_batch, order))
        submit_open_batch(world);
    if (!world->open_batch) {
        world->open_batch = NEW(Batch);
        world->open_batch->job.run = run_batch;
        world->open_batch->job.urgent = order->urgent;
        world->open_batch->world = world;
    }
    world->open_batch->orders[world->open_batch->count++] = order;
    world->backlog++;
}

Order *world_order(World *world, ChunkPos pos, bool urgent)
{
    uint64_t revision = world_revision(world, pos);
    Order *order = map_get(&world->orders, chunk_key(pos));
    if (order && order->revision == revision && (order->urgent || !urgent)) {
        world->stats[pos.level].hits++;
        order->wanted++;
        return order;
    }

    order = NEW(Order);
    order->pos = pos;
    order->wanted = 1;
    order->urgent = urgent;
    order->revision = revision;
    const Encoded *cached = cache_get(world->cache, pos);
    if (cached) {
        order->chunk = *cached;
        blob_retain(cached->payload);
        order->done = cached->revision == revision;
    }
    if (order->done) {
        world->stats[pos.level].hits++;
        return order;
    }
    world->stats[pos.level].misses++;
    order->snapshot = overlay_snapshot(&world->overlay, pos);
    map_put(&world->orders, chunk_key(pos), order);
    enqueue(world, order);
    return order;
}

const Encoded *order_result(const Order *order)
{
    return order->done ? &order->chunk : NULL;
}

static void free_if_abandoned(Order *order)
{
    if (order->done && order->wanted == 0) {
        blob_release(order->chunk.payload);
        free(order);
    }
}

void order_release(Order *order)
{
    if (!order)
        return;
    order->wanted--;
    free_if_abandoned(order);
}

static void finish_order(World *world, Order *order)
{
    world->backlog--;
    if (order->outcome == OUTCOME_SKIPPED && order->wanted > 0) {
        enqueue(world, order); // somebody came for it after the worker had passed it over
        return;
    }
    LevelStats *stats = &world->stats[order->pos.level];
    stats->builds += order->outcome == OUTCOME_BUILT;
    stats->cancelled += order->outcome == OUTCOME_SKIPPED;
    // Those who wait for an overtaken order still get it, or a chunk that is edited faster than it
    // can be built would never be seen. It is only kept out of the cache.
    if (order->outcome != OUTCOME_SKIPPED && order->revision == world_revision(world, order->pos))
        cache_put(world->cache, order->pos, &order->chunk);
    if (map_get(&world->orders, chunk_key(order->pos)) == order)
        map_remove(&world->orders, chunk_key(order->pos));
    overlay_release(order->snapshot);
    order->done = true;
    free_if_abandoned(order);
}

static bool collect(World *world, Job *(*next)(Pool *))
{
    bool any = false;
    submit_open_batch(world);
    for (Job *job; (job = next(world->pool));) {
        if (job == &world->settler.job) {
            settler_finish(&world->settler);
            continue;
        }
        any = true;
        Batch *batch = CONTAINER_OF(job, Batch, job);
        for (int i = 0; i < batch->count; i++)
            finish_order(world, batch->orders[i]);
        free(batch);
        submit_open_batch(world);
    }
    world->counts = (BuilderCounts){0};
    for (int i = 0; i <= pool_threads(world->pool); i++) {
        BuilderCounts counts = builder_counts(world->builders[i]);
        world->counts.digests += counts.digests;
        world->counts.exposures += counts.exposures;
    }
    return any;
}

bool world_update(World *world)
{
    bool any = collect(world, pool_collect);
    settler_start(&world->settler, &world->overlay, world->pool, world->counts.digests);
    return any;
}

void world_destroy(World *world)
{
    if (!world)
        return;
    if (world->pool) {
        collect(world, pool_wait);
        settler_close(&world->settler, &world->overlay, world->counts.digests);
        for (int i = 0; i <= pool_threads(world->pool); i++) {
            builder_destroy(world->builders[i]);
            codec_destroy(world->codecs[i]);
        }
    }
    pool_destroy(world->pool);
    free(world->builders);
    free(world->codecs);
    map_free(&world->orders);
    cache_destroy(world->cache);
    overlay_free(&world->overlay);
    free(world);
}

size_t world_backlog(const World *world)
{
    return world->backlog;
}

const Chunk *world_chunk_now(World *world, ChunkPos pos)
{
    int own = pool_threads(world->pool);
    const Encoded *cached = cache_get(world->cache, pos);
    if (cached && cached->revision == world_revision(world, pos) &&
        codec_decode(world->codecs[own], blob_bytes(cached->payload), &world->decoded))
        return &world->decoded;
    OverlayNode *snapshot = overlay_snapshot(&world->overlay, pos);
    builder_begin(world->builders[own], snapshot, pos);
    const Chunk *chunk = builder_chunk(world->builders[own]);
    overlay_release(snapshot);
    return chunk;
}

int32_t world_top(World *world, int32_t x, int32_t z)
{
    const Chunk *chunk = NULL;
    for (VoxelPos voxel = {x, WORLD_END_Y - 1, z}; voxel.y >= WORLD_MIN_Y; voxel.y--) {
        int index = cell_index_of_voxel(voxel, 0);
        if (!chunk || index % CHUNK_SIZE == CHUNK_SIZE - 1)
            chunk = world_chunk_now(world, chunk_of_voxel(voxel, 0));
        if (chunk->material[index] != MATERIAL_AIR)
            return voxel.y + 1;
    }
    return WORLD_MIN_Y;
}

bool world_sites(const World *world, int level, size_t limit, ChunkList *sites)
{
    return overlay_sites(&world->overlay, level, limit, sites);
}

LevelStats world_stats(const World *world, int level)
{
    LevelStats stats = world->stats[level];
    stats.chunks = cache_chunks(world->cache, level);
    stats.bytes = cache_bytes(world->cache, level);
    return stats;
}

size_t world_edited_chunks(const World *world)
{
    return overlay_edited_chunks(&world->overlay);
}
