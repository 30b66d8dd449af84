#include "client/mesh/terrain_local.h"

enum {
    SWAP_COST = 4, // of retiring a chunk that others take over from, against one that is hidden
};

// One face of a chunk, while lod_swap_neighbours visits what is beyond it.
typedef struct {
    Terrain *terrain;
    ChunkPos pos;
    Face face;
    Wall wall;
    bool has_neighbour;
} Side;

static Entry *find(const Terrain *terrain, ChunkPos pos)
{
    return lod_swap_find(terrain->swap, pos);
}

static void on_show(void *context, ChunkPos pos, void *item)
{
    Terrain *terrain = context;
    Entry *entry = item;
    entry->shown = true;
    if (terrain->sink)
        terrain->sink->show(terrain->sink, pos, entry->handle);
    counts_of(terrain, entry)->shown++;
    if (entry->has_quads || entry->held.near)
        mark_dirty(terrain, entry, ALL_FACES);
}

static void on_hide(void *context, ChunkPos pos, void *item)
{
    Terrain *terrain = context;
    Entry *entry = item;
    entry->shown = false;
    if (terrain->sink)
        terrain->sink->hide(terrain->sink, pos);
    counts_of(terrain, entry)->shown--;
    terrain_chunk_hide(&entry->held, terrain->layers);
}

static void stop_leaving(Terrain *terrain, Entry *entry)
{
    if (entry->leaving)
        TAILQ_REMOVE(&terrain->leaving, entry, leaving_link);
    entry->leaving = false;
}

static void on_drop(void *context, ChunkPos pos, void *item)
{
    (void)pos;
    Terrain *terrain = context;
    Entry *entry = item;
    entry_unbuild(terrain, entry);
    stop_leaving(terrain, entry);
    if (entry->dirty)
        terrain->dirty.items[entry->dirty_place] = NULL;
    blob_release(entry->payload);
    free(entry->held.near);
    spares_give(&terrain->spare_entries, entry, sizeof *entry);
}

Terrain *terrain_create(Workers *workers, Slots *slots)
{
    Terrain *terrain = NEW(Terrain);
    terrain->workers = workers;
    terrain->slots = slots;
    terrain->swap = lod_swap_create((LodSwapListener){on_show, on_hide, on_drop, terrain});
    TAILQ_INIT(&terrain->queue);
    TAILQ_INIT(&terrain->leaving);
    return terrain;
}

void terrain_destroy(Terrain *terrain)
{
    if (!terrain)
        return;
    lod_swap_each(terrain->swap, on_drop, terrain);
    while (workers_finish_one(terrain->workers, true))
        continue;
    lod_swap_destroy(terrain->swap);
    spares_free(&terrain->spare_entries);
    ARRAY_FREE(&terrain->remeshed);
    ARRAY_FREE(&terrain->dirty);
    for (Layer layer = 0; layer < LAYER_COUNT; layer++)
        batches_free(&terrain->layers[layer]);
    free(terrain);
}

void terrain_load(Terrain *terrain, ChunkPos pos, Blob *payload)
{
    Entry *entry = find(terrain, pos);
    if (!entry) {
        entry = spares_take(&terrain->spare_entries, sizeof(Entry));
        entry->held = (TerrainChunk){.pos = pos, .layout = mesh_layout_empty()};
    }
    if (!entry->payload || !bytes_equal(blob_bytes(entry->payload), blob_bytes(payload))) {
        entry_mark_stale(terrain, entry);
        entry_mark_panes_stale(terrain, entry);
    }
    stop_leaving(terrain, entry);
    blob_retain(payload);
    blob_release(entry->payload);
    entry->payload = payload;
    lod_swap_load(terrain->swap, pos, entry);
    if (entry->built)
        lod_swap_ready(terrain->swap, pos);
}

// A ring that moves unloads hundreds of chunks, and one commit would have to swap them all. To keep
// one for longer is safe: it is as if the server had been slower to withdraw it.
void terrain_unload(Terrain *terrain, ChunkPos pos)
{
    Entry *entry = find(terrain, pos);
    if (!entry || entry->leaving)
        return;
    entry->leaving = entry->built;
    if (entry->leaving)
        TAILQ_INSERT_TAIL(&terrain->leaving, entry, leaving_link);
    else
        lod_swap_unload(terrain->swap, pos);
}

int terrain_start_work(Terrain *terrain, int most)
{
    int retired = 0;
    for (int cost = 0; cost < most && !TAILQ_EMPTY(&terrain->leaving); retired++) {
        Entry *entry = TAILQ_FIRST(&terrain->leaving);
        cost += entry->shown ? SWAP_COST : 1;
        stop_leaving(terrain, entry);
        lod_swap_unload(terrain->swap, entry->held.pos);
    }
    return retired + terrain_start_builds(terrain, most);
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

typedef struct {
    Terrain *terrain;
    unsigned levels; // a bit for each
} Remeshing;

static void remesh(void *context, ChunkPos pos, void *item)
{
    const Remeshing *remeshing = context;
    Entry *entry = item;
    if (remeshing->levels >> pos.level & 1 && (entry->slot.count || entry->task))
        entry_mark_stale(remeshing->terrain, entry);
}

void terrain_set_view(Terrain *terrain, const View *view)
{
    unsigned changed_levels = 0;
    for (int level = 0; level < view->levels; level++) {
        int tolerance = mesh_tolerance(view, level);
        changed_levels |= (unsigned)(tolerance != terrain->tolerances[level]) << level;
        terrain->tolerances[level] = tolerance;
    }
    if (changed_levels && !terrain->sink)
        lod_swap_each(terrain->swap, remesh, &(Remeshing){terrain, changed_levels});
}

static void disturb_neighbour(void *context, void *item)
{
    Side *side = context;
    Entry *neighbour = item;
    if (neighbour->has_quads)
        mark_dirty(side->terrain, neighbour, 1U << (side->face ^ 1));
}

static void add_neighbour(void *context, void *item)
{
    Side *side = context;
    const TerrainChunk *neighbour = &((const Entry *)item)->held;
    wall_add_neighbour(&side->wall, side->pos, side->face, neighbour->pos,
                       neighbour->layout.borders[side->face ^ 1]);
    side->has_neighbour = true;
}

static Wall find_wall(Terrain *terrain, ChunkPos pos, Face face)
{
    Side side = {terrain, pos, face, wall_begin(), false};
    if (!lod_swap_neighbours(terrain->swap, pos, face, add_neighbour, &side) || !side.has_neighbour)
        wall_leave_bare(&side.wall);
    return side.wall;
}

static void refresh(Terrain *terrain, Entry *entry)
{
    // Most chunks are air, whose walls are worked out only if it is ever built in.
    for (Face face = 0; entry->has_quads && face < FACE_COUNT; face++)
        if (entry->dirty >> face & 1)
            entry->held.walls[face] = find_wall(terrain, entry->held.pos, face);
    terrain_chunk_show(&entry->held, terrain->layers);
}

static void disturb_around(Terrain *terrain, const ChunkList *changed)
{
    ARRAY_EACH (pos, changed) {
        for (Face face = 0; face < FACE_COUNT; face++) {
            Side side = {.terrain = terrain, .face = face};
            lod_swap_neighbours(terrain->swap, *pos, face, disturb_neighbour, &side);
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
    return TAILQ_EMPTY(&terrain->leaving) && lod_swap_settled(terrain->swap);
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
