#include "server/world/slices.h"

#include "server/store/planes.h"

// What one commit does to a chunk of a turned slice, which it may reach through 32 saved chunks.
typedef struct {
    ChunkPos pos;
    bool unlisted; // some of it came without a list of changes
    ARRAY(VoxelChange) changes;
} TurnedUpdate;

Slices slices_create(void)
{
    return (Slices){.saved = edit_index_create()};
}

void slices_free(Slices *slices)
{
    edit_index_destroy(slices->saved);
    map_free(&slices->open);
}

static void put_saved(Slices *slices, WorldSlice *slice, ChunkPos pos, uint64_t revision)
{
    Blob *overrides = edit_index_get(slices->saved, slice->slice, pos);
    if (overrides || revision)
        overlay_put(&slice->overlay, pos, overrides, revision);
    blob_release(overrides);
}

WorldSlice *slices_open(Slices *slices, World *world, Slice slice)
{
    WorldSlice *opened = map_get(&slices->open, slice_key(slice));
    if (!opened) {
        opened = NEW(WorldSlice);
        opened->world = world;
        opened->slice = opened->settler.slice = slice;
        opened->serial = ++slices->last_serial;
        map_put(&slices->open, slice_key(slice), opened);
        ChunkList chunks = {0};
        edit_index_list(slices->saved, slice, &chunks);
        ARRAY_EACH (pos, &chunks)
            put_saved(slices, opened, *pos, 0);
        ARRAY_FREE(&chunks);
    }
    opened->references++;
    return opened;
}

void slices_release(Slices *slices, WorldSlice *slice)
{
    if (--slice->references > 0)
        return;
    map_remove(&slices->open, slice_key(slice->slice));
    light_map_free(&slice->settler.lights);
    journal_free(&slice->journal);
    overlay_free(&slice->overlay);
    free(slice);
}

static void tell(EditListener listener, WorldSlice *slice, ChunkPos pos, uint64_t revision,
                 const VoxelChange *changes, size_t count)
{
    if (revision > 0)
        journal_add(&slice->journal, pos, revision, changes, count);
    if (listener.edited)
        listener.edited(listener.context, slice, pos, changes, count);
}

static void gather_turned(Map *gathered, Slice slice, ChunkPos pos, const ChunkUpdate *update)
{
    TurnedUpdate *turned = map_get(gathered, chunk_key(pos));
    if (!turned) {
        turned = NEW(TurnedUpdate);
        turned->pos = pos;
        map_put(gathered, chunk_key(pos), turned);
    }
    turned->unlisted |= !update->changes;
    for (size_t i = 0; update->changes && i < update->change_count; i++) {
        VoxelChange change = update->changes[i];
        if (index_in_plane(change.index, plane_of(slice.hidden)) != change.index)
            continue;
        change.index = (uint16_t)index_in_plane(change.index, plane_of(update->chunk.w));
        ARRAY_PUSH(&turned->changes, change);
    }
}

static void edit_turned(Slices *slices, WorldSlice *slice, ChunkUpdates updates, uint64_t revision,
                        EditListener listener)
{
    Map gathered = {0};
    for (size_t i = 0; i < updates.count; i++) {
        ChunkPos pos;
        if (chunk4_in_slice(updates.items[i].chunk, slice->slice, &pos))
            gather_turned(&gathered, slice->slice, pos, &updates.items[i]);
    }
    MAP_EACH (slot, &gathered) {
        TurnedUpdate *turned = slot->value;
        bool listed = !turned->unlisted && turned->changes.count <= UPDATE_MAX_CHANGES;
        if (turned->unlisted || turned->changes.count > 0) {
            put_saved(slices, slice, turned->pos, revision);
            tell(listener, slice, turned->pos, revision, listed ? turned->changes.items : NULL,
                 turned->changes.count);
        }
        ARRAY_FREE(&turned->changes);
        free(turned);
    }
    map_free(&gathered);
}

void slices_edit(Slices *slices, ChunkUpdates updates, uint64_t revision, EditListener listener)
{
    int32_t west = INT32_MAX, east = INT32_MIN; // in chunks
    for (const ChunkUpdate *update = updates.items; update < updates.items + updates.count;
         update++) {
        Chunk4 chunk = update->chunk;
        west = MIN(west, chunk.pos.x);
        east = MAX(east, chunk.pos.x);
        edit_index_put(slices->saved, chunk, update->overrides);
        WorldSlice *slice = map_get(&slices->open, slice_key((Slice){false, chunk.w}));
        if (slice) {
            overlay_put(&slice->overlay, chunk.pos, update->overrides, revision);
            tell(listener, slice, chunk.pos, revision, update->changes, update->change_count);
        }
    }
    MAP_EACH (slot, &slices->open) {
        WorldSlice *slice = slot->value;
        int32_t x = floor_shift(slice->slice.hidden, CHUNK_SHIFT);
        if (slice->slice.turned && x >= west && x <= east)
            edit_turned(slices, slice, updates, revision, listener);
    }
}
