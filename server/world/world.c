#include "server/world/world.h"

#include "common/map.h"
#include "common/pool.h"
#include "common/right_of_way.h"
#include "proto/codec.h"
#include "server/world/slices.h"

#include <xxhash.h>

// In the origin of a chunk that has edits in its square, beside the serial of its slice.
#define ORIGIN_EDITED ((uint64_t)1 << 63)

enum {
    BATCH_ORDERS = 32,
    MAX_PREFETCHES = 256, // at once: any more would come too late
    // However much land is on order, movement and edits must not wait for a core.
    WORKER_NICENESS = 8,
};

typedef enum {
    OUTCOME_SKIPPED, // nobody wanted it when its turn came
    OUTCOME_CHEAP,   // uniform, or the same as before the edits
    OUTCOME_BUILT,
} Outcome;

struct Order {
    WorldSlice *slice; // of the first who wanted it, held until it is done
    ChunkName name;
    atomic_int wanted; // by this many; workers only read it
    bool urgent;
    bool prefetched; // then it wants itself, until it is done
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
    Slices slices;
    WorldSlice *home;
    Cache *cache;
    Pool *pool;
    // One of each for every worker, and the last for the tick thread.
    Builder **builders;
    Codec **codecs;
    BuilderCounts counts; // of all the builders, at the last update
    Chunk decoded;
    Map orders; // the newest unfinished one of each chunk
    Batch *open_batch;
    size_t backlog, prefetches;
    LevelStats stats[LEVEL_COUNT];
};

World *world_create(size_t cache_bytes)
{
    World *world = NEW(World);
    world->cache = cache_create(cache_bytes);
    world->slices = slices_create();
    world->home = world_open_slice(world, SLICE_HOME);
    return world;
}

bool world_start(World *world, const BaseLand *base_land, int threads, const Wakeup *on_built,
                 Error *error)
{
    world->pool = pool_create(threads, on_built, error);
    if (!world->pool)
        return false;
    pool_set_niceness(world->pool, WORKER_NICENESS);
    world->builders = NEW_ARRAY(Builder *, threads + 1);
    world->codecs = NEW_ARRAY(Codec *, threads + 1);
    for (int i = 0; i <= threads; i++) {
        world->builders[i] = builder_create(base_land);
        world->codecs[i] = codec_create();
    }
    return true;
}

void world_keep_digests(World *world, const char *path, uint64_t land)
{
    settler_open_file(&world->home->settler, path, land, &world->home->overlay);
}

void world_yield_cores(World *world)
{
    pool_set_niceness(world->pool, POOL_IDLE);
}

void world_resize_cache(World *world, size_t cache_bytes)
{
    cache_resize(world->cache, cache_bytes);
}

void world_edit(World *world, ChunkUpdates updates, uint64_t revision, EditListener listener)
{
    slices_edit(&world->slices, updates, revision, listener);
}

WorldSlice *world_open_slice(World *world, Slice slice)
{
    return slices_open(&world->slices, world, slice);
}

void world_release_slice(WorldSlice *slice)
{
    if (slice)
        slices_release(&slice->world->slices, slice);
}

WorldSlice *world_home(const World *world)
{
    return world->home;
}

Slice world_slice_place(const WorldSlice *slice)
{
    return slice->slice;
}

uint64_t world_slice_serial(const WorldSlice *slice)
{
    return slice->serial;
}

// Untouched land is named by the slice that its level samples, so that many slices share it.
static ChunkName name_of(const WorldSlice *slice, ChunkPos pos)
{
    if (overlay_find(&slice->overlay, pos))
        return (ChunkName){ORIGIN_EDITED | slice->serial, pos};
    return (ChunkName){slice_key(slice_at_level(slice->slice, pos.level)), pos};
}

bool world_slices_share(const WorldSlice *a, const WorldSlice *b, ChunkPos pos)
{
    return name_of(a, pos).origin == name_of(b, pos).origin;
}

EditError world_edit_error(const WorldSlice *slice, ChunkPos pos)
{
    const OverlayNode *node = overlay_find(&slice->overlay, pos);
    if (!node)
        return (EditError){0, true};
    bool settled = node->settled;
    Exposure exposure = overlay_exposure(node);
    return (EditError){exposure_error(&exposure, pos), settled};
}

uint64_t world_error_epoch(const World *world)
{
    return world->counts.exposures;
}

const LightMap *world_lights(const WorldSlice *slice)
{
    return &slice->settler.lights;
}

uint64_t world_puts(const WorldSlice *slice)
{
    return slice->overlay.puts;
}

uint64_t world_digests(const World *world)
{
    return world->counts.digests;
}

uint64_t world_revision(const WorldSlice *slice, ChunkPos pos)
{
    return overlay_revision(&slice->overlay, pos);
}

const Journal *world_journal(const WorldSlice *slice)
{
    return &slice->journal;
}

static Outcome build(Builder *builder, Codec *codec, Order *order)
{
    Encoded *chunk = &order->chunk;
    builder_set_slice(builder, order->slice->slice);
    uint64_t recipe = builder_begin(builder, order->snapshot, order->name.pos);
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
        XXH3_64bits_withSeed(chunk->payload->data, chunk->payload->size, order->name.pos.level);
    chunk->recipe = recipe;
    return uniform ? OUTCOME_CHEAP : OUTCOME_BUILT;
}

static void run_batch(Job *job, int worker)
{
    Batch *batch = CONTAINER_OF(job, Batch, job);
    const World *world = batch->world;
    for (int i = 0; i < batch->count; i++) {
        Order *order = batch->orders[i];
        right_of_way_yield();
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
           first->slice == order->slice && first->name.pos.level == order->name.pos.level &&
           first->name.pos.x == order->name.pos.x && first->name.pos.z == order->name.pos.z;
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

Order *world_order(WorldSlice *slice, ChunkPos pos, bool urgent)
{
    return world_order_since(slice, pos, world_revision(slice, pos), urgent);
}

Order *world_order_since(WorldSlice *slice, ChunkPos pos, uint64_t least_revision, bool urgent)
{
    World *world = slice->world;
    ChunkName name = name_of(slice, pos);
    const Encoded *cached = cache_get(world->cache, name);
    bool will_do = cached && cached->revision >= least_revision;
    Order *order = will_do ? NULL : map_get(&world->orders, chunk_name_key(name));
    if (order && order->name.origin == name.origin && order->revision >= least_revision &&
        (order->urgent || !urgent)) {
        world->stats[pos.level].hits++;
        order->wanted++;
        return order;
    }

    order = NEW(Order);
    order->name = name;
    order->wanted = 1;
    order->urgent = urgent;
    order->done = will_do;
    if (cached) {
        order->chunk = *cached;
        blob_retain(cached->payload);
    }
    if (order->done) {
        world->stats[pos.level].hits++;
        return order;
    }
    world->stats[pos.level].misses++;
    order->revision = world_revision(slice, pos);
    order->slice = slice;
    slice->references++;
    order->snapshot = overlay_snapshot(&slice->overlay, pos);
    map_put(&world->orders, chunk_name_key(name), order);
    enqueue(world, order);
    return order;
}

void world_prefetch(WorldSlice *slice, ChunkPos pos)
{
    World *world = slice->world;
    if (world->prefetches == MAX_PREFETCHES)
        return;
    Order *order = world_order_since(slice, pos, journal_revision(&slice->journal, pos), true);
    if (order->done || order->prefetched) {
        order_release(order);
        return;
    }
    order->prefetched = true;
    world->prefetches++;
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
    LevelStats *stats = &world->stats[order->name.pos.level];
    stats->builds += order->outcome == OUTCOME_BUILT;
    stats->cancelled += order->outcome == OUTCOME_SKIPPED;
    // An order that an edit has overtaken still counts, or a chunk that is edited faster than it
    // can be built would never be seen.
    const Encoded *cached = cache_get(world->cache, order->name);
    if (order->outcome != OUTCOME_SKIPPED && (!cached || cached->revision <= order->revision))
        cache_put(world->cache, order->name, &order->chunk);
    if (map_get(&world->orders, chunk_name_key(order->name)) == order)
        map_remove(&world->orders, chunk_name_key(order->name));
    overlay_release(order->snapshot);
    world_release_slice(order->slice);
    order->wanted -= order->prefetched;
    world->prefetches -= order->prefetched;
    order->done = true;
    free_if_abandoned(order);
}

static bool collect(World *world, Job *(*next)(Pool *))
{
    bool any = false;
    submit_open_batch(world);
    for (Job *job; (job = next(world->pool));) {
        if (job->run != run_batch) {
            WorldSlice *slice = CONTAINER_OF(job, WorldSlice, settler.job);
            settler_finish(&slice->settler);
            world_release_slice(slice);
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

static void settle(World *world, WorldSlice *slice)
{
    if (slice->settler.busy)
        return;
    slice->settler.builders = world->builders;
    settler_start(&slice->settler, &slice->overlay, world->pool, world->counts.digests);
    slice->references += slice->settler.busy;
}

bool world_update(World *world)
{
    bool any = collect(world, pool_collect);
    MAP_EACH (slot, &world->slices.open)
        settle(world, slot->value);
    return any;
}

void world_destroy(World *world)
{
    if (!world)
        return;
    if (world->pool) {
        collect(world, pool_wait);
        settler_close(&world->home->settler, &world->home->overlay, world->pool,
                      world->counts.digests);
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
    world_release_slice(world->home);
    slices_free(&world->slices);
    free(world);
}

size_t world_backlog(const World *world)
{
    return world->backlog;
}

static const Encoded *cached_now(const WorldSlice *slice, ChunkPos pos)
{
    const Encoded *cached = cache_get(slice->world->cache, name_of(slice, pos));
    return cached && cached->revision >= journal_revision(&slice->journal, pos) ? cached : NULL;
}

bool world_has_chunk(const WorldSlice *slice, ChunkPos pos)
{
    return cached_now(slice, pos) != NULL;
}

const Chunk *world_cells_now(WorldSlice *slice, ChunkPos pos, Material *material)
{
    World *world = slice->world;
    int own = pool_threads(world->pool);
    const Encoded *cached = cached_now(slice, pos);
    if (cached) {
        if (payload_is_uniform(blob_bytes(cached->payload), material))
            return NULL;
        if (codec_decode(world->codecs[own], blob_bytes(cached->payload), &world->decoded))
            return &world->decoded;
    }
    Builder *builder = world->builders[own];
    OverlayNode *snapshot = overlay_snapshot(&slice->overlay, pos);
    builder_set_slice(builder, slice->slice);
    builder_begin(builder, snapshot, pos);
    const Chunk *chunk = builder_uniform(builder, material) ? NULL : builder_chunk(builder);
    overlay_release(snapshot);
    return chunk;
}

const Chunk *world_chunk_now(WorldSlice *slice, ChunkPos pos)
{
    Material material;
    const Chunk *chunk = world_cells_now(slice, pos, &material);
    if (!chunk)
        chunk_fill(&slice->world->decoded, material);
    return chunk ? chunk : &slice->world->decoded;
}

Sampler *world_untouched_land(WorldSlice *slice, ChunkPos pos)
{
    Builder *builder = slice->world->builders[pool_threads(slice->world->pool)];
    builder_set_slice(builder, slice->slice);
    return overlay_find(&slice->overlay, pos) ? NULL : builder_sampler(builder);
}

bool world_sites(const WorldSlice *slice, int level, size_t limit, ChunkList *sites)
{
    return overlay_sites(&slice->overlay, level, limit, sites);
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
    return edit_index_count(world->slices.saved);
}

size_t world_open_slices(const World *world)
{
    return world->slices.open.count;
}
