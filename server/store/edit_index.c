#include "server/store/edit_index.h"

#include "common/map.h"
#include "server/store/planes.h"

enum {
    BAND_SHIFT = 4, // 16 chunks along x share a group, or scattered edits would each have their own
};

struct EditIndex {
    // Each holds every chunk once, in a Map of Blob by chunk4_key for each w, or each band along x.
    Map by_w, by_x;
    size_t count;
    OverridesCodec *codec;
    Runs saved, turned;
};

EditIndex *edit_index_create(void)
{
    EditIndex *index = NEW(EditIndex);
    index->codec = overrides_codec_create();
    return index;
}

static void free_groups(Map *groups)
{
    MAP_EACH (group, groups) {
        MAP_EACH (slot, (Map *)group->value)
            blob_release(slot->value);
        map_free(group->value);
        free(group->value);
    }
    map_free(groups);
}

void edit_index_destroy(EditIndex *index)
{
    if (!index)
        return;
    free_groups(&index->by_w);
    free_groups(&index->by_x);
    overrides_codec_destroy(index->codec);
    ARRAY_FREE(&index->saved);
    ARRAY_FREE(&index->turned);
    free(index);
}

static Map *find_group(const Map *groups, int32_t coordinate)
{
    return map_get(groups, (uint32_t)coordinate);
}

static void put_in_group(Map *groups, int32_t coordinate, Chunk4 chunk, Blob *overrides)
{
    Map *group = find_group(groups, coordinate);
    if (!group) {
        group = NEW(Map);
        map_put(groups, (uint32_t)coordinate, group);
    }
    Blob *previous = map_remove(group, chunk4_key(chunk));
    if (overrides)
        map_put(group, chunk4_key(chunk), blob_retain(overrides));
    blob_release(previous);
    if (group->count == 0) {
        map_free(group);
        free(map_remove(groups, (uint32_t)coordinate));
    }
}

static Blob *find(const EditIndex *index, Chunk4 chunk)
{
    const Map *group = find_group(&index->by_w, chunk.w);
    return group ? map_get(group, chunk4_key(chunk)) : NULL;
}

void edit_index_put(EditIndex *index, Chunk4 chunk, Blob *overrides)
{
    index->count += (size_t)((overrides != NULL) - (find(index, chunk) != NULL));
    put_in_group(&index->by_w, chunk.w, chunk, overrides);
    put_in_group(&index->by_x, floor_shift(chunk.pos.x, BAND_SHIFT), chunk, overrides);
}

size_t edit_index_count(const EditIndex *index)
{
    return index->count;
}

void edit_index_list(const EditIndex *index, Slice slice, ChunkList *chunks)
{
    chunks->count = 0;
    int32_t band = floor_shift(slice.hidden, CHUNK_SHIFT + BAND_SHIFT);
    const Map *group =
        slice.turned ? find_group(&index->by_x, band) : find_group(&index->by_w, slice.hidden);
    if (!group)
        return;
    Map listed = {0};
    MAP_EACH (slot, group) {
        ChunkPos pos;
        if (!chunk4_in_slice(chunk4_of_key(slot->key), slice, &pos) ||
            map_get(&listed, chunk_key(pos)))
            continue;
        ARRAY_PUSH(chunks, pos);
        if (slice.turned)
            map_put(&listed, chunk_key(pos), chunks);
    }
    map_free(&listed);
}

Blob *edit_index_get(EditIndex *index, Slice slice, ChunkPos pos)
{
    if (!slice.turned) {
        Blob *overrides = find(index, (Chunk4){pos, slice.hidden});
        return overrides ? blob_retain(overrides) : NULL;
    }
    index->turned.count = 0;
    for (int plane = 0; plane < CHUNK_SIZE; plane++) {
        const Blob *saved = find(index, chunk4_of_plane(slice, pos, plane));
        if (saved && overrides_unpack(index->codec, blob_bytes(saved), &index->saved))
            runs_copy_plane(&index->saved, plane_of(slice.hidden), plane, &index->turned);
    }
    runs_tidy(&index->turned);
    return overrides_pack(index->codec, &index->turned);
}
