// Makes the terrain's chunks into meshes, or into what a sink wants, on the workers.
#include "client/mesh/terrain_local.h"

#include "client/mesh/panes.h"

struct BuildTask {
    Task task;
    Terrain *terrain;
    Entry *entry; // NULL once the chunk is dropped
    Blob *payload;
    Blob *neighbours[FACE_COUNT]; // on the sides where its last mesh had glass
    int level, tolerance;
    const ChunkSink *sink;
    Mesh mesh;
    void *built; // for the sink
};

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

void entry_mark_stale(Terrain *terrain, Entry *entry)
{
    if (!entry->stale && !entry->task) {
        enqueue(terrain, entry);
        counts_of(terrain, entry)->deferred++;
    }
    entry->stale = true;
}

static Entry *find_beside(const Terrain *terrain, const Entry *entry, Face face)
{
    return lod_swap_find(terrain->swap, chunk_neighbour(entry->held.pos, face));
}

void entry_mark_panes_stale(Terrain *terrain, const Entry *entry)
{
    for (Face face = 0; terrain->has_seen_glass && entry->held.pos.level == 0 && face < FACE_COUNT;
         face++) {
        Entry *beside = find_beside(terrain, entry, face);
        if (beside && beside->held.layout.borders[face ^ 1].glazed)
            entry_mark_stale(terrain, beside);
    }
}

// NULL unless the layout has glass on that side.
static Blob *payload_behind_glass(const Terrain *terrain, const Entry *entry,
                                  const MeshLayout *layout, Face face)
{
    Entry *beside = layout->borders[face].glazed ? find_beside(terrain, entry, face) : NULL;
    return beside ? beside->payload : NULL;
}

static bool panes_are_stale(const BuildTask *task)
{
    for (Face face = 0; face < FACE_COUNT; face++) {
        Blob *now = payload_behind_glass(task->terrain, task->entry, &task->mesh.layout, face);
        if (now && now != task->neighbours[face])
            return true;
    }
    return false;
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
    entry->built = true;
    entry->has_quads = mesh_size(layout) > 0;
    if (entry->shown) {
        mark_dirty(terrain, entry, ALL_FACES);
        ARRAY_PUSH(&terrain->remeshed, entry->held.pos);
    }
    lod_swap_ready(terrain->swap, entry->held.pos);
}

static void adopt_handle(Terrain *terrain, Entry *entry, SinkHandle handle)
{
    if (entry->shown)
        terrain->sink->show(terrain->sink, entry->held.pos, handle);
    terrain->sink->release(terrain->sink, entry->handle);
    entry->handle = handle;
    entry->built = true;
    lod_swap_ready(terrain->swap, entry->held.pos);
}

static void adopt_uniform(Terrain *terrain, Entry *entry, Material material)
{
    if (terrain->sink) {
        adopt_handle(terrain, entry, terrain->sink->keep_uniform(terrain->sink, material));
        return;
    }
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
    BuildTask *task = CONTAINER_OF(base, BuildTask, task);
    workbench_decode(bench, task->payload);
    if (task->sink) {
        size_t size;
        task->built = task->sink->build(bench, task->level, &size);
        return size;
    }
    task->mesh = mesher_build(bench->mesher, &bench->chunk, task->level, task->tolerance);
    if (task->mesh.layout.has_glass)
        mesh_add_panes(&task->mesh, bench, task->neighbours);
    return mesh_size(&task->mesh.layout) * sizeof(Quad);
}

// A mesh that an edit has overtaken is still newer than what is shown, so it is used meanwhile.
static void finish_task(Task *base, bool done)
{
    BuildTask *task = CONTAINER_OF(base, BuildTask, task);
    Terrain *terrain = task->terrain;
    Entry *entry = task->entry;
    if (entry) {
        entry->task = NULL;
        entry->stale |= !done || panes_are_stale(task);
        terrain->has_seen_glass |= task->mesh.layout.has_glass;
        if (entry->stale)
            enqueue(terrain, entry);
        else
            counts_of(terrain, entry)->deferred--;
    }
    if (entry && done && terrain->sink) {
        adopt_handle(terrain, entry, terrain->sink->keep(terrain->sink, task->built));
    } else if (entry && done) {
        set_slot(terrain, entry, mesh_size(&task->mesh.layout));
        MeshLayout layout = upload(terrain, &task->mesh, entry->slot);
        adopt(terrain, entry, &layout, entry->slot.first);
    }
    blob_release(task->payload);
    for (Face face = 0; face < FACE_COUNT; face++)
        blob_release(task->neighbours[face]);
    free(task->mesh.quads);
    free(task->built);
    free(task);
}

static void submit(Terrain *terrain, Entry *entry)
{
    int level = entry->held.pos.level;
    entry->task = NEW(BuildTask);
    *entry->task = (BuildTask){.task = {.run = run_task, .finish = finish_task},
                               .terrain = terrain,
                               .entry = entry,
                               .payload = blob_retain(entry->payload),
                               .level = level,
                               .sink = terrain->sink,
                               .tolerance = terrain->tolerances[level]};
    for (Face face = 0; face < FACE_COUNT; face++)
        entry->task->neighbours[face] =
            blob_retain(payload_behind_glass(terrain, entry, &entry->held.layout, face));
    workers_submit(terrain->workers, &entry->task->task, is_urgent(entry));
}

int terrain_start_builds(Terrain *terrain, int most)
{
    int taken = 0;
    for (; taken < most && !TAILQ_EMPTY(&terrain->queue); taken++) {
        Entry *entry = TAILQ_FIRST(&terrain->queue);
        Material material;
        bool uniform = payload_is_uniform(blob_bytes(entry->payload), &material) &&
                       !material_is_glass(material);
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

void entry_unbuild(Terrain *terrain, Entry *entry)
{
    if (entry->task) {
        entry->task->entry = NULL;
        task_cancel(&entry->task->task);
    } else if (entry->stale) {
        TAILQ_REMOVE(&terrain->queue, entry, link);
    }
    counts_of(terrain, entry)->deferred -= entry->task || entry->stale;
    entry->task = NULL;
    entry->stale = false;
    set_slot(terrain, entry, 0);
    if (terrain->sink)
        terrain->sink->release(terrain->sink, entry->handle);
    entry->handle = 0;
}

static void start_over(void *context, ChunkPos pos, void *item)
{
    Terrain *terrain = context;
    Entry *entry = item;
    if (entry->shown && terrain->sink)
        terrain->sink->hide(terrain->sink, pos);
    entry_unbuild(terrain, entry);
    entry->held.layout = mesh_layout_empty();
    entry->has_quads = false;
    mark_dirty(terrain, entry, ALL_FACES);
    entry_mark_stale(terrain, entry);
}

void terrain_set_sink(Terrain *terrain, ChunkSink *sink)
{
    lod_swap_each(terrain->swap, start_over, terrain);
    while (workers_finish_one(terrain->workers, true)) // they may be using the old one
        continue;
    terrain->sink = sink;
}
