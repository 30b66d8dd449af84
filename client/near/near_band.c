#include "client/near/near_band.h"

#include <sys/queue.h>

enum {
    MAX_DELTAS = 512,       // voxels in one edit; beyond that a new search costs less
    MAX_FACES = 3 << 20,    // in the whole band; chunks beyond it are drawn by their meshes
    MAX_NEAR_CHUNKS = 4096, // more than the widest band, so only a hostile server meets it
};

typedef struct SearchTask SearchTask;

// A held chunk of level 0.
typedef struct Member {
    ChunkPos pos;
    Blob *payload;
    NearChunk *chunk;
    size_t face_count; // as of the last upload
    SearchTask *task;
    TAILQ_ENTRY(Member) link; // in the queue while `stale` and without a task
    bool near;
    bool stale; // near, and no search has been started with the present payloads
    bool dirty;
} Member;

typedef struct {
    VoxelPos place;
    Material material;
} Delta;

struct SearchTask {
    Task task;
    NearBand *band;
    Member *member; // NULL once the result is not wanted
    ChunkPos pos;
    const NearAdapter *adapter;
    Blob *payload;
    Blob *neighbours[FACE_COUNT];
    NearChunk *result;
    ARRAY(Delta) missed; // edits made meanwhile; the render thread's
};

struct NearBand {
    Terrain *terrain;
    Workers *workers;
    Slots *slots;
    NearBandListener listener;
    const NearAdapter *adapter;
    Map members;
    TAILQ_HEAD(, Member) queue;
    ARRAY(uint64_t) dirty; // keys
    size_t near_count, deferred, face_count;
    bool arriving; // a chunk has come since the last commit
};

static Member *find(const NearBand *band, ChunkPos pos)
{
    return map_get(&band->members, chunk_key(pos));
}

static void mark_dirty(NearBand *band, Member *member)
{
    if (!member->dirty)
        ARRAY_PUSH(&band->dirty, chunk_key(member->pos));
    member->dirty = true;
}

static void mark_stale(NearBand *band, Member *member)
{
    if (!member || !member->near)
        return;
    if (!member->stale && !member->task) {
        TAILQ_INSERT_TAIL(&band->queue, member, link);
        band->deferred++;
    }
    member->stale = true;
}

static void set_chunk(NearBand *band, Member *member, NearChunk *chunk)
{
    near_chunk_destroy(member->chunk, band->slots);
    member->chunk = chunk;
    band->face_count -= member->face_count;
    member->face_count = 0;
    if (chunk)
        mark_dirty(band, member);
    else
        terrain_set_near(band->terrain, member->pos, NULL);
    band->listener.chunk_changed(band->listener.context, member->pos);
}

static void set_near(NearBand *band, Member *member, bool near)
{
    if (near == member->near || (near && band->near_count == MAX_NEAR_CHUNKS))
        return;
    member->near = near;
    if (near) {
        band->near_count++;
        mark_stale(band, member);
        return;
    }
    if (member->task) {
        member->task->member = NULL;
        task_cancel(&member->task->task);
    } else if (member->stale) {
        TAILQ_REMOVE(&band->queue, member, link);
    }
    band->near_count--;
    band->deferred -= member->task || member->stale;
    member->task = NULL;
    member->stale = false;
    set_chunk(band, member, NULL);
}

static void member_destroy(NearBand *band, Member *member)
{
    set_near(band, member, false);
    blob_release(member->payload);
    free(member);
}

NearBand *near_band_create(Terrain *terrain, Workers *workers, Slots *slots,
                           NearBandListener listener)
{
    NearBand *band = NEW(NearBand);
    *band = (NearBand){.terrain = terrain,
                       .workers = workers,
                       .slots = slots,
                       .listener = listener,
                       .adapter = &frontier_adapter};
    TAILQ_INIT(&band->queue);
    return band;
}

void near_band_destroy(NearBand *band)
{
    if (!band)
        return;
    MAP_EACH (slot, &band->members)
        member_destroy(band, slot->value);
    while (workers_finish_one(band->workers, true))
        continue;
    map_free(&band->members);
    ARRAY_FREE(&band->dirty);
    free(band);
}

void near_band_set_adapter(NearBand *band, const NearAdapter *adapter)
{
    if (adapter == band->adapter)
        return;
    band->adapter = adapter;
    MAP_EACH (slot, &band->members)
        mark_stale(band, slot->value);
}

static void set_payload(Member *member, Blob *payload)
{
    blob_retain(payload);
    blob_release(member->payload);
    member->payload = payload;
}

void near_band_load(NearBand *band, ChunkPos pos, Blob *payload, bool near)
{
    Member *member = find(band, pos);
    if (!member) {
        member = NEW(Member);
        member->pos = pos;
        map_put(&band->members, chunk_key(pos), member);
        band->arriving = true;
    }
    bool same = member->payload && bytes_equal(blob_bytes(member->payload), blob_bytes(payload));
    set_payload(member, payload);
    set_near(band, member, near);
    if (same)
        return;
    mark_stale(band, member);
    for (Face face = 0; face < FACE_COUNT; face++)
        mark_stale(band, find(band, chunk_neighbour(pos, face)));
}

void near_band_unload(NearBand *band, ChunkPos pos)
{
    Member *member = map_remove(&band->members, chunk_key(pos));
    if (member)
        member_destroy(band, member);
}

void near_band_set_near(NearBand *band, ChunkPos pos, bool near)
{
    Member *member = find(band, pos);
    if (member)
        set_near(band, member, near);
}

// The voxel is in the member or just beyond it.
static void apply(NearBand *band, Member *member, VoxelPos voxel, Material material)
{
    if (!member)
        return;
    VoxelPos origin = chunk_origin(member->pos);
    VoxelPos place = {voxel.x - origin.x, voxel.y - origin.y, voxel.z - origin.z};
    if (member->chunk) {
        near_chunk_edit(member->chunk, place, material);
        mark_dirty(band, member);
    }
    if (member->task && member->task->missed.count < MAX_DELTAS)
        ARRAY_PUSH(&member->task->missed, (Delta){place, material});
    else if (member->task)
        mark_stale(band, member);
}

void near_band_edit(NearBand *band, ChunkPos pos, Blob *payload, const VoxelChange *changes,
                    size_t count)
{
    Member *member = find(band, pos);
    if (!member)
        return;
    if (count > MAX_DELTAS) {
        near_band_load(band, pos, payload, member->near);
        return;
    }
    set_payload(member, payload);
    for (const VoxelChange *change = changes; change < changes + count; change++) {
        VoxelPos voxel = chunk_voxel_at(pos, change->index);
        apply(band, member, voxel, change->material);
        for (Face face = 0; face < FACE_COUNT; face++)
            if (!box_contains(chunk_box(pos), voxel_neighbour(voxel, face)))
                apply(band, find(band, chunk_neighbour(pos, face)), voxel, change->material);
        if (member->chunk)
            band->listener.voxel_changed(band->listener.context, voxel, change->material);
    }
}

static size_t run_task(Task *base, Workbench *bench)
{
    SearchTask *task = CONTAINER_OF(base, SearchTask, task);
    task->result =
        near_chunk_build(task->pos, task->adapter, task->payload, task->neighbours, bench);
    return sizeof(NearChunk) + CHUNK_VOLUME + near_chunk_face_count(task->result) * sizeof(Quad);
}

static void finish_task(Task *base, bool done)
{
    SearchTask *task = CONTAINER_OF(base, SearchTask, task);
    NearBand *band = task->band;
    Member *member = task->member;
    if (member) {
        member->task = NULL;
        member->stale |= !done;
        if (member->stale)
            TAILQ_INSERT_TAIL(&band->queue, member, link);
        else
            band->deferred--;
    }
    if (member && done) {
        ARRAY_EACH (delta, &task->missed)
            near_chunk_edit(task->result, delta->place, delta->material);
        set_chunk(band, member, task->result);
    } else {
        near_chunk_destroy(task->result, band->slots);
    }
    blob_release(task->payload);
    for (Face face = 0; face < FACE_COUNT; face++)
        blob_release(task->neighbours[face]);
    ARRAY_FREE(&task->missed);
    free(task);
}

static bool lacks_neighbour(const NearBand *band, const Member *member)
{
    for (Face face = 0; face < FACE_COUNT; face++) {
        ChunkPos pos = chunk_neighbour(member->pos, face);
        if (!find(band, pos) && chunk_in_world(pos))
            return true;
    }
    return false;
}

static void submit(NearBand *band, Member *member)
{
    SearchTask *task = NEW(SearchTask);
    *task = (SearchTask){.task = {.run = run_task, .finish = finish_task},
                         .band = band,
                         .member = member,
                         .pos = member->pos,
                         .adapter = band->adapter,
                         .payload = blob_retain(member->payload)};
    for (Face face = 0; face < FACE_COUNT; face++) {
        Member *neighbour = find(band, chunk_neighbour(member->pos, face));
        task->neighbours[face] = neighbour ? blob_retain(neighbour->payload) : NULL;
    }
    member->task = task;
    member->stale = false;
    workers_submit(band->workers, &task->task, member->chunk != NULL);
}

int near_band_start_work(NearBand *band, int most)
{
    int taken = 0;
    for (int i = 0; i < most && !TAILQ_EMPTY(&band->queue) && workers_have_room(band->workers);
         i++) {
        Member *member = TAILQ_FIRST(&band->queue);
        TAILQ_REMOVE(&band->queue, member, link);
        if (band->arriving && !member->chunk && lacks_neighbour(band, member)) {
            TAILQ_INSERT_TAIL(&band->queue, member, link);
        } else {
            submit(band, member);
            taken++;
        }
    }
    return taken;
}

static void upload(NearBand *band, Member *member)
{
    band->face_count -= member->face_count;
    if (band->face_count + near_chunk_face_count(member->chunk) > MAX_FACES)
        near_chunk_fall_back(member->chunk, band->slots);
    NearParts parts = near_chunk_upload(member->chunk, band->slots);
    member->face_count = near_chunk_face_count(member->chunk);
    band->face_count += member->face_count;
    terrain_set_near(band->terrain, member->pos, &parts);
}

void near_band_commit(NearBand *band)
{
    ARRAY_EACH (key, &band->dirty) {
        Member *member = map_get(&band->members, *key);
        if (member && member->chunk)
            upload(band, member);
        if (member)
            member->dirty = false;
    }
    band->dirty.count = 0;
    band->arriving = false;
}

size_t near_band_deferred(const NearBand *band)
{
    return band->deferred;
}

size_t near_band_face_count(const NearBand *band)
{
    return band->face_count;
}

const Frontier *near_band_voxels(const NearBand *band, ChunkPos pos)
{
    const Member *member = find(band, pos);
    return member && member->chunk ? &member->chunk->frontier : NULL;
}
