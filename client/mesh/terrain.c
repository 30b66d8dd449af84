#include "client/mesh/terrain.h"

#include "client/mesh/lod_swap.h"
#include "client/mesh/terrain_chunk.h"
#include "common/map.h"

#include <sys/queue.h>

enum {
    TOUCHED = 1 << FACE_COUNT, // its batches are out of date, even if no wall is
};

typedef struct MeshTask MeshTask;

// A swap looks at hundreds of neighbours, none of them in the cache, so all that it reads of one
// comes first.
typedef struct Entry {
    uint32_t dirty_place; // in the terrain's list, while it is dirty
    uint8_t dirty;        // walls to work out again, and TOUCHED
    bool stale;           // no task has been started for the present payload
    bool meshed, shown;
    bool has_quads;
    TerrainChunk held;
    Blob *payload;
    QuadRange slot; // empty if it has no quads, or shares them with all chunks of one material
    MeshTask *task;
    TAILQ_ENTRY(Entry) link; // in the queue while `stale` and without a task
} Entry;

struct MeshTask {
    Task task;
    Terrain *terrain;
    Entry *entry; // NULL once the chunk is dropped
    Blob *payload;
    int level, tolerance;
    Mesh mesh;
};

// The mesh of all chunks that are wholly of one material.
typedef struct {
    MeshLayout layout;
    QuadRange slot;
    bool made;
} SharedMesh;

struct Terrain {
    Workers *workers;
    Slots *slots;
    LodSwap *swap;
    Map entries;
    TAILQ_HEAD(, Entry) queue;
    ChunkList remeshed;   // while shown, since the last commit
    ARRAY(Entry *) dirty; // NULL for those dropped since
    Batches layers[LAYER_COUNT];
    uint64_t version;
    int tolerances[LEVEL_COUNT];
    TerrainCounts counts[LEVEL_COUNT];
    SharedMesh shared[MATERIAL_ID_COUNT];
};

// One face of a chunk, while lod_swap_neighbours visits what is beyond it.
typedef struct {
    Terrain *terrain;
    ChunkPos pos;
    Face face;
    Wall wall;
    bool has_neighbour;
} Survey;

static Entry *find(const Terrain *terrain, ChunkPos pos)
{
    return map_get(&terrain->entries, chunk_key(pos));
}

static TerrainCounts *counts_of(Terrain *terrain, const Entry *entry)
{
    return &terrain->counts[entry->held.pos.level];
}

static void mark_dirty(Terrain *terrain, Entry *entry, unsigned walls)
{
    if (!entry->dirty) {
        entry->dirty_place = (uint32_t)terrain->dirty.count;
        ARRAY_PUSH(&terrain->dirty, entry);
    }
    entry->dirty |= (uint8_t)(walls | TOUCHED);
}

// An edit to level 0 is probably the player's own, and is waited for.
static bool is_urgent(const Entry *entry)
{
    return entry->shown && entry->held.pos.level == 0;
}

static void enqueue(Terrain *terrain, Entry *entry)
{
    if (is_urgent(entry))
        TAILQ_INSERT_HEAD(&terrain->queue, entry, link);
    else
        TAILQ_INSERT_TAIL(&terrain->queue, entry, link);
}

static void mark_stale(Terrain *terrain, Entry *entry)
{
    if (!entry->stale && !entry->task) {
        enqueue(terrain, entry);
        counts_of(terrain, entry)->deferred++;
    }
    entry->stale = true;
}

static void set_slot(Terrain *terrain, Entry *entry, uint32_t quads)
{
    TerrainCounts *counts = counts_of(terrain, entry);
    counts->slots -= entry->slot.count > 0;
    counts->bytes -= entry->slot.count * sizeof(Quad);
    slots_return(terrain->slots, &entry->slot);
    entry->slot = slots_take(terrain->slots, quads);
    counts->slots += entry->slot.count > 0;
    counts->bytes += entry->slot.count * sizeof(Quad);
}

// Returns the mesh's layout, or an empty one if there was no room for it.
static MeshLayout upload(Terrain *terrain, const Mesh *mesh, QuadRange slot)
{
    if (slot.count < mesh_size(&mesh->layout))
        return mesh_layout_empty();
    slots_write(terrain->slots, slot.first, mesh->quads, mesh_size(&mesh->layout));
    return mesh->layout;
}

static void adopt(Terrain *terrain, Entry *entry, const MeshLayout *layout, uint32_t first_quad)
{
    entry->held.layout = *layout;
    entry->held.first_quad = first_quad;
    entry->meshed = true;
    entry->has_quads = mesh_size(layout) > 0;
    if (entry->shown) {
        mark_dirty(terrain, entry, ALL_FACES);
        ARRAY_PUSH(&terrain->remeshed, entry->held.pos);
    }
    lod_swap_ready(terrain->swap, entry->held.pos);
}

static void adopt_uniform(Terrain *terrain, Entry *entry, Material material)
{
    SharedMesh *shared = &terrain->shared[material];
    if (!shared->made) {
        Mesh mesh = mesh_of_material(material);
        shared->slot = slots_take(terrain->slots, mesh_size(&mesh.layout));
        shared->layout = upload(terrain, &mesh, shared->slot);
        shared->made = shared->slot.count >= mesh_size(&mesh.layout);
        free(mesh.quads);
    }
    set_slot(terrain, entry, 0);
    adopt(terrain, entry, &shared->layout, shared->slot.first);
}

static size_t run_task(Task *base, Workbench *bench)
{
    MeshTask *task = CONTAINER_OF(base, MeshTask, task);
    workbench_decode(bench, task->payload);
    task->mesh = mesher_build(bench->mesher, &bench->chunk, task->level, task->tolerance);
    return mesh_size(&task->mesh.layout) * sizeof(Quad);
}

// A mesh that an edit has overtaken is still newer than what is shown, so it is used meanwhile.
static void finish_task(Task *base, bool done)
{
    MeshTask *task = CONTAINER_OF(base, MeshTask, task);
    Terrain *terrain = task->terrain;
    Entry *entry = task->entry;
    if (entry) {
        entry->task = NULL;
        entry->stale |= !done;
        if (entry->stale)
            enqueue(terrain, entry);
        else
            counts_of(terrain, entry)->deferred--;
    }
    if (entry && done) {
        set_slot(terrain, entry, mesh_size(&task->mesh.layout));
        MeshLayout layout = upload(terrain, &task->mesh, entry->slot);
        adopt(terrain, entry, &layout, entry->slot.first);
    }
    blob_release(task->payload);
    free(task->mesh.quads);
    free(task);
}

static void submit(Terrain *terrain, Entry *entry)
{
    int level = entry->held.pos.level;
    entry->task = NEW(MeshTask);
    *entry->task = (MeshTask){.task = {.run = run_task, .finish = finish_task},
                              .terrain = terrain,
                              .entry = entry,
                              .payload = blob_retain(entry->payload),
                              .level = level,
                              .tolerance = terrain->tolerances[level]};
    workers_submit(terrain->workers, &entry->task->task, is_urgent(entry));
}

int terrain_start_work(Terrain *terrain, int most)
{
    int taken = 0;
    for (; taken < most && !TAILQ_EMPTY(&terrain->queue); taken++) {
        Entry *entry = TAILQ_FIRST(&terrain->queue);
        Material material;
        bool uniform = payload_is_uniform(blob_bytes(entry->payload), &material);
        if (!uniform && !workers_have_room(terrain->workers))
            break;
        TAILQ_REMOVE(&terrain->queue, entry, link);
        entry->stale = false;
        if (uniform) {
            counts_of(terrain, entry)->deferred--;
            adopt_uniform(terrain, entry, material);
        } else {
            submit(terrain, entry);
        }
    }
    return taken;
}

static void on_show(void *context, ChunkPos pos, void *item)
{
    (void)pos;
    Terrain *terrain = context;
    Entry *entry = item;
    entry->shown = true;
    counts_of(terrain, entry)->shown++;
    if (entry->has_quads || entry->held.near)
        mark_dirty(terrain, entry, ALL_FACES);
}

static void on_hide(void *context, ChunkPos pos, void *item)
{
    (void)pos;
    Terrain *terrain = context;
    Entry *entry = item;
    entry->shown = false;
    counts_of(terrain, entry)->shown--;
    terrain_chunk_hide(&entry->held, terrain->layers);
}

static void entry_destroy(Terrain *terrain, Entry *entry)
{
    if (entry->task) {
        entry->task->entry = NULL;
        task_cancel(&entry->task->task);
    } else if (entry->stale) {
        TAILQ_REMOVE(&terrain->queue, entry, link);
    }
    if (entry->dirty)
        terrain->dirty.items[entry->dirty_place] = NULL;
    counts_of(terrain, entry)->deferred -= entry->task || entry->stale;
    set_slot(terrain, entry, 0);
    blob_release(entry->payload);
    free(entry->held.near);
    free(entry);
}

static void on_drop(void *context, ChunkPos pos, void *item)
{
    Terrain *terrain = context;
    map_remove(&terrain->entries, chunk_key(pos));
    entry_destroy(terrain, item);
}

Terrain *terrain_create(Workers *workers, Slots *slots)
{
    Terrain *terrain = NEW(Terrain);
    terrain->workers = workers;
    terrain->slots = slots;
    terrain->swap = lod_swap_create((LodSwapListener){on_show, on_hide, on_drop, terrain});
    TAILQ_INIT(&terrain->queue);
    return terrain;
}

void terrain_destroy(Terrain *terrain)
{
    if (!terrain)
        return;
    MAP_EACH (slot, &terrain->entries)
        entry_destroy(terrain, slot->value);
    while (workers_finish_one(terrain->workers, true))
        continue;
    lod_swap_destroy(terrain->swap);
    map_free(&terrain->entries);
    ARRAY_FREE(&terrain->remeshed);
    ARRAY_FREE(&terrain->dirty);
    for (Layer layer = 0; layer < LAYER_COUNT; layer++)
        ARRAY_FREE(&terrain->layers[layer]);
    free(terrain);
}

void terrain_load(Terrain *terrain, ChunkPos pos, Blob *payload)
{
    Entry *entry = find(terrain, pos);
    if (!entry) {
        entry = NEW(Entry);
        entry->held = (TerrainChunk){.pos = pos, .layout = mesh_layout_empty()};
        map_put(&terrain->entries, chunk_key(pos), entry);
    }
    if (!entry->payload || !bytes_equal(blob_bytes(entry->payload), blob_bytes(payload)))
        mark_stale(terrain, entry);
    blob_retain(payload);
    blob_release(entry->payload);
    entry->payload = payload;
    lod_swap_load(terrain->swap, pos, entry);
    if (entry->meshed)
        lod_swap_ready(terrain->swap, pos);
}

void terrain_unload(Terrain *terrain, ChunkPos pos)
{
    lod_swap_unload(terrain->swap, pos);
}

void terrain_set_near(Terrain *terrain, ChunkPos pos, const NearParts *parts)
{
    Entry *entry = find(terrain, pos);
    if (!entry)
        return;
    if (parts) {
        if (!entry->held.near)
            entry->held.near = NEW(NearParts);
        *entry->held.near = *parts;
    } else {
        free(entry->held.near);
        entry->held.near = NULL;
    }
    mark_dirty(terrain, entry, 0);
}

void terrain_set_view(Terrain *terrain, const View *view)
{
    unsigned changed_levels = 0;
    for (int level = 0; level < view->levels; level++) {
        int tolerance = mesh_tolerance(view, level);
        changed_levels |= (unsigned)(tolerance != terrain->tolerances[level]) << level;
        terrain->tolerances[level] = tolerance;
    }
    if (!changed_levels)
        return;
    MAP_EACH (slot, &terrain->entries) {
        Entry *entry = slot->value;
        if (changed_levels >> entry->held.pos.level & 1 && (entry->slot.count || entry->task))
            mark_stale(terrain, entry);
    }
}

static void disturb_neighbour(void *context, void *item)
{
    Survey *survey = context;
    Entry *neighbour = item;
    if (neighbour->has_quads)
        mark_dirty(survey->terrain, neighbour, 1U << (survey->face ^ 1));
}

static void survey_neighbour(void *context, void *item)
{
    Survey *survey = context;
    const TerrainChunk *neighbour = &((const Entry *)item)->held;
    wall_add_neighbour(&survey->wall, survey->pos, survey->face, neighbour->pos,
                       neighbour->layout.borders[survey->face ^ 1]);
    survey->has_neighbour = true;
}

static Wall survey_wall(Terrain *terrain, ChunkPos pos, Face face)
{
    Survey survey = {terrain, pos, face, wall_begin(), false};
    if (!lod_swap_neighbours(terrain->swap, pos, face, survey_neighbour, &survey) ||
        !survey.has_neighbour)
        wall_leave_bare(&survey.wall);
    return survey.wall;
}

static void refresh(Terrain *terrain, Entry *entry)
{
    // Most chunks are air, whose walls are worked out only if it is ever built in.
    for (Face face = 0; entry->has_quads && face < FACE_COUNT; face++)
        if (entry->dirty >> face & 1)
            entry->held.walls[face] = survey_wall(terrain, entry->held.pos, face);
    terrain_chunk_show(&entry->held, terrain->layers);
}

static void disturb_around(Terrain *terrain, const ChunkList *changed)
{
    ARRAY_EACH (pos, changed) {
        for (Face face = 0; face < FACE_COUNT; face++) {
            Survey survey = {.terrain = terrain, .face = face};
            lod_swap_neighbours(terrain->swap, *pos, face, disturb_neighbour, &survey);
        }
    }
    terrain->version += changed->count;
}

void terrain_commit(Terrain *terrain)
{
    disturb_around(terrain, lod_swap_update(terrain->swap));
    disturb_around(terrain, &terrain->remeshed);
    ARRAY_EACH (listed, &terrain->dirty) {
        Entry *entry = *listed;
        if (entry && entry->shown)
            refresh(terrain, entry);
        if (entry)
            entry->dirty = 0;
    }
    terrain->version += terrain->dirty.count;
    terrain->remeshed.count = 0;
    terrain->dirty.count = 0;
}

bool terrain_settled(const Terrain *terrain)
{
    for (int level = 0; level < LEVEL_COUNT; level++)
        if (terrain->counts[level].deferred > 0)
            return false;
    return lod_swap_settled(terrain->swap);
}

const Batches *terrain_batches(const Terrain *terrain, Layer layer)
{
    return &terrain->layers[layer];
}

uint64_t terrain_version(const Terrain *terrain)
{
    return terrain->version;
}

TerrainCounts terrain_counts(const Terrain *terrain, int level)
{
    return terrain->counts[level];
}
