#include "server/store/editor.h"

#include "server/store/parcels.h"
#include "server/store/planes.h"
#include "server/store/schema.h"
#include "server/voxels/boxes.h"

#include <string.h>

// An edit's effect on a chunk, as lists of voxels.
typedef struct {
    Runs replaced, placed;
    Runs overrides; // all that the chunk has afterwards
} Difference;

struct Editor {
    Database *db;
    Sampler *sampler;
    OverridesCodec *codec;

    Slice slice;
    ChunkPos pos;
    Chunk generated, before, after;
    Runs saved[CHUNK_SIZE]; // of the chunk that holds each plane, or just the first if not turned
    Difference whole, plane;
};

Editor *editor_create(SaveFile *save)
{
    Editor *editor = NEW(Editor);
    editor->db = &save->db;
    editor->sampler = sampler_create(save->base_land);
    editor->codec = overrides_codec_create();
    return editor;
}

static void difference_free(Difference *difference)
{
    ARRAY_FREE(&difference->replaced);
    ARRAY_FREE(&difference->placed);
    ARRAY_FREE(&difference->overrides);
}

void editor_destroy(Editor *editor)
{
    if (!editor)
        return;
    sampler_destroy(editor->sampler);
    overrides_codec_destroy(editor->codec);
    for (int plane = 0; plane < CHUNK_SIZE; plane++)
        ARRAY_FREE(&editor->saved[plane]);
    difference_free(&editor->whole);
    difference_free(&editor->plane);
    free(editor);
}

static bool read_saved(Editor *editor, Error *error)
{
    for (int plane = 0; plane < CHUNK_SIZE; plane++)
        editor->saved[plane].count = 0;
    Chunk4 first = chunk4_of_plane(editor->slice, editor->pos, 0);
    Chunk4 last = chunk4_of_plane(editor->slice, editor->pos, CHUNK_SIZE - 1);
    Query *row = db_query(editor->db,
                          "SELECT w, overrides FROM all_chunks"
                          " WHERE x = ? AND y = ? AND z = ? AND w BETWEEN ? AND ?",
                          "iiiii", first.pos.x, first.pos.y, first.pos.z, first.w, last.w);
    while (db_row(editor->db, row)) {
        int32_t w = sqlite3_column_int(row, 0);
        Runs *saved = &editor->saved[plane_of(w - first.w)];
        if (!overrides_unpack(editor->codec, db_column_bytes(row, 1), saved)) {
            db_finish(row);
            return schema_damaged_chunk((Chunk4){first.pos, w}, error);
        }
    }
    return true;
}

static ColumnSet columns_in(VoxelBox box, ChunkPos pos)
{
    ColumnSet columns = {0};
    VoxelPos origin = chunk_origin(pos);
    if (!box_intersect(box, chunk_box(pos), &box))
        return columns;
    uint32_t row = UINT32_MAX >> (CHUNK_SIZE - box_size(box).x) << (box.min.x - origin.x);
    for (int32_t z = box.min.z; z <= box.max.z; z++)
        columns.rows[z - origin.z] = row;
    return columns;
}

// Where the land was not worked out, it is made to differ from each override, so that all are kept.
static void keep_overrides(const Runs *overrides, const ColumnSet *known, Chunk *land)
{
    ARRAY_EACH (run, overrides) {
        for (int index = run->start, end; index < run->start + run->length; index = end) {
            end = MIN((index | (CHUNK_SIZE - 1)) + 1, run->start + run->length);
            if (!column_set_has(known, index / CHUNK_SIZE % CHUNK_SIZE, index / CHUNK_AREA))
                memset(land->material + index, run->material ^ 1, (size_t)(end - index));
        }
    }
}

// Overrides that were worked out against the wrong land would lose edits.
static bool read_land(Editor *editor, const ColumnSet *columns, Error *error)
{
    unsigned failures = parcels_failures();
    sampler_set_slice(editor->sampler, editor->slice);
    sampler_columns(editor->sampler, editor->pos, columns, &editor->generated);
    if (parcels_failures() == failures)
        return true;
    // It would remember the sea that it found.
    const BaseLand *land = editor->sampler->base_land;
    sampler_destroy(editor->sampler);
    editor->sampler = sampler_create(land);
    return error_set(error, "the imported land there cannot be read: see `farfield-save check`");
}

Chunk *editor_load(Editor *editor, Slice slice, ChunkPos pos, VoxelBox needed, Error *error)
{
    ColumnSet columns = columns_in(needed, pos);
    editor->slice = slice;
    editor->pos = pos;
    if (!read_saved(editor, error) || !read_land(editor, &columns, error))
        return NULL;
    memcpy(editor->before.material, editor->generated.material, CHUNK_VOLUME);
    Runs *overrides = editor->saved;
    if (slice.turned) {
        overrides = &editor->whole.overrides;
        overrides->count = 0;
        for (int plane = 0; plane < CHUNK_SIZE; plane++)
            runs_copy_plane(&editor->saved[plane], plane_of(slice.hidden), plane, overrides);
    }
    runs_apply(overrides, &editor->before);
    keep_overrides(overrides, &columns, &editor->generated);
    memcpy(editor->after.material, editor->before.material, CHUNK_VOLUME);
    return &editor->after;
}

const Chunk *editor_land(const Editor *editor)
{
    return &editor->generated;
}

// The box around some runs, which must not be empty.
static VoxelBox runs_box(const Runs *runs, ChunkPos pos)
{
    VoxelPos start = chunk_voxel_at(pos, runs->items[0].start);
    VoxelBox box = {start, start};
    ARRAY_EACH (run, runs) {
        int end = run->start + run->length;
        for (int bottom = run->start; bottom < end;) {
            int top = MIN(bottom | (CHUNK_SIZE - 1), end - 1);
            box = box_union(box, (VoxelBox){chunk_voxel_at(pos, bottom), chunk_voxel_at(pos, top)});
            bottom = top + 1;
        }
    }
    return box;
}

static VoxelChange *list_voxels(const Runs *runs, size_t count)
{
    VoxelChange *changes = NEW_ARRAY(VoxelChange, count);
    VoxelChange *next = changes;
    ARRAY_EACH (run, runs) {
        for (int i = 0; i < run->length; i++)
            *next++ = (VoxelChange){(uint16_t)(run->start + i), run->material};
    }
    return changes;
}

static ChunkChange pack_change(OverridesCodec *codec, Chunk4 chunk, const Difference *difference)
{
    size_t count = (size_t)runs_voxel_count(&difference->placed);
    return (ChunkChange){
        .update = {.chunk = chunk,
                   .overrides = overrides_pack(codec, &difference->overrides),
                   .changes =
                       count <= UPDATE_MAX_CHANGES ? list_voxels(&difference->placed, count) : NULL,
                   .change_count = count},
        .override_count = runs_voxel_count(&difference->overrides),
        .replaced = overrides_pack(codec, &difference->replaced),
        .placed = overrides_pack(codec, &difference->placed),
        .box = {runs_box(&difference->placed, chunk.pos), chunk.w, chunk.w},
    };
}

// Takes one plane of a turned chunk's difference into its saved chunk. False if it is unchanged.
static bool find_plane_difference(Editor *editor, int plane)
{
    const Difference *whole = &editor->whole;
    Difference *part = &editor->plane;
    int saved_plane = plane_of(editor->slice.hidden);
    part->placed.count = part->replaced.count = 0;
    runs_copy_plane(&whole->placed, plane, saved_plane, &part->placed);
    if (part->placed.count == 0)
        return false;
    runs_copy_plane(&whole->replaced, plane, saved_plane, &part->replaced);
    runs_without_plane(&editor->saved[plane], saved_plane, &part->overrides);
    runs_copy_plane(&whole->overrides, plane, saved_plane, &part->overrides);
    runs_tidy(&part->overrides);
    return true;
}

void editor_compare(Editor *editor, ChunkChanges *changes)
{
    Difference *whole = &editor->whole;
    runs_between(&editor->before, &editor->after, &whole->placed);
    if (whole->placed.count == 0)
        return;
    runs_between(&editor->after, &editor->before, &whole->replaced);
    runs_between(&editor->generated, &editor->after, &whole->overrides);
    if (!editor->slice.turned) {
        Chunk4 chunk = {editor->pos, editor->slice.hidden};
        ARRAY_PUSH(changes, pack_change(editor->codec, chunk, whole));
        return;
    }
    for (int plane = 0; plane < CHUNK_SIZE; plane++) {
        Chunk4 chunk = chunk4_of_plane(editor->slice, editor->pos, plane);
        if (find_plane_difference(editor, plane))
            ARRAY_PUSH(changes, pack_change(editor->codec, chunk, &editor->plane));
    }
}

const Runs *editor_unpack(Editor *editor, Bytes blob)
{
    overrides_unpack(editor->codec, blob, &editor->plane.placed);
    return &editor->plane.placed;
}

bool editor_touches(Editor *editor, const ChunkChange *change, Box4 box)
{
    if (!box4_intersect(change->box, box))
        return false;
    uint8_t *inside = NEW_ARRAY(uint8_t, CHUNK_VOLUME);
    paint_box(inside, change->update.chunk.pos, box.xyz, 1);
    const Runs *changed = editor_unpack(editor, blob_bytes(change->placed));
    bool touches = false;
    ARRAY_EACH (run, changed)
        touches |= memchr(inside + run->start, 1, run->length) != NULL;
    free(inside);
    return touches;
}

void chunk_changes_free(ChunkChanges *changes)
{
    ARRAY_EACH (change, changes) {
        blob_release(change->update.overrides);
        free(change->update.changes);
        blob_release(change->replaced);
        blob_release(change->placed);
    }
    ARRAY_FREE(changes);
}
