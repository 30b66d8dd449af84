#include "server/store/edit.h"

#include "server/store/schema.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    SEARCH_STEP_IDS = 512,         // rows of the history in one step
    MAX_ROLLBACK_CHUNKS = 1 << 20, // bounds the memory that a rollback takes
    MAX_PREPARATIONS = 4,          // of each piece, on average, before an edit counts as starved
};

struct Piece {
    ChunkUpdate update;
    bool prepared;
    int override_count;
    int kept;                // voxels that an undo or rollback leaves to others
    Blob *replaced, *placed; // NULL if the chunk stays as it is
    VoxelBox box;            // around the voxels that change
};

struct Editor {
    Database *db;
    Point spawn;
    Sampler *sampler;
    OverridesCodec *codec;
    Rewinder *rewinder;
    Runs runs;
    Chunk generated, before, after;
};

Editor *editor_create(SaveFile *save)
{
    Editor *editor = NEW(Editor);
    editor->db = &save->db;
    editor->spawn = save->world.spawn.position;
    editor->sampler = sampler_create(save->generator);
    editor->codec = overrides_codec_create();
    editor->rewinder = rewinder_create();
    return editor;
}

void editor_destroy(Editor *editor)
{
    if (!editor)
        return;
    sampler_destroy(editor->sampler);
    overrides_codec_destroy(editor->codec);
    rewinder_destroy(editor->rewinder);
    ARRAY_FREE(&editor->runs);
    free(editor);
}

static void piece_clear(Piece *piece)
{
    blob_release(piece->update.overrides);
    blob_release(piece->replaced);
    blob_release(piece->placed);
    free(piece->update.changes);
    *piece = (Piece){.update.pos = piece->update.pos};
}

void edit_free(Edit *edit)
{
    ARRAY_EACH (piece, &edit->order) {
        piece_clear(*piece);
        free(*piece);
    }
    map_free(&edit->pieces);
    ARRAY_FREE(&edit->order);
    ARRAY_FREE(&edit->unprepared);
    ARRAY_FREE(&edit->undone);
    voxel_set_free(&edit->voxels);
}

static bool takes_back(const Edit *edit)
{
    return edit->action == ACTION_UNDO || edit->action == ACTION_ROLLBACK;
}

// Finding the chunks.

static void add_piece(Edit *edit, ChunkPos pos)
{
    if (map_get(&edit->pieces, chunk_key(pos)))
        return;
    Piece *piece = NEW(Piece);
    piece->update.pos = pos;
    map_put(&edit->pieces, chunk_key(pos), piece);
    ARRAY_PUSH(&edit->order, piece);
    ARRAY_PUSH(&edit->unprepared, piece);
}

static bool start_fill(Edit *edit, Error *error)
{
    if (!box_in_world(edit->box))
        return error_set(error, "that is outside the world");
    if (box_volume(edit->box) > STORE_MAX_FILL)
        return error_set(error, "that box has %" PRId64 " voxels, and the limit is %d",
                         box_volume(edit->box), STORE_MAX_FILL);
    int64_t chunks = box_chunk_count(edit->box);
    if (chunks > STORE_MAX_CHUNKS)
        return error_set(error, "that box touches %" PRId64 " chunks, and the limit is %d", chunks,
                         STORE_MAX_CHUNKS);
    for (int64_t i = 0; i < chunks; i++)
        add_piece(edit, box_chunk_at(edit->box, i));
    return true;
}

static void start_search(Edit *edit, Database *db)
{
    if (edit->filter.edit) {
        edit->next_id = edit->newest_id = edit->filter.edit;
    } else {
        edit->next_id = db_number(db, db_query(db, "SELECT min(id) FROM history", ""));
        edit->newest_id = db_number(db, db_query(db, "SELECT max(id) FROM history", ""));
    }
    filter_describe(&edit->filter, edit->note, sizeof edit->note);
}

static bool choose_undo(Edit *edit, const Editor *editor, Error *error)
{
    VoxelBox box;
    edit->filter = filter_everything();
    edit->filter.edit = history_last_undoable(editor->db, edit->author, edit->tenure, &box);
    if (!edit->filter.edit)
        return error_set(error, "there is nothing to undo");
    if (box_map_distance(box, editor->spawn) < edit->protection)
        return error_set(error,
                         "your last edit is within %d m of the spawn, where the land is protected",
                         edit->protection);
    return true;
}

static bool start(Edit *edit, const Editor *editor, Error *error)
{
    edit->started = true;
    switch (edit->action) {
    case ACTION_SET:
    case ACTION_FILL:
        return start_fill(edit, error);
    case ACTION_IMPORT:
        edit->box = edit->voxels.box;
        MAP_EACH (slot, &edit->voxels.chunks)
            add_piece(edit, chunk_of_key(slot->key));
        return true;
    case ACTION_UNDO:
        if (!choose_undo(edit, editor, error))
            return false;
        break;
    case ACTION_ROLLBACK:
        break;
    }
    start_search(edit, editor->db);
    return true;
}

static size_t search_steps_left(const Edit *edit)
{
    if (edit->next_id <= 0 || edit->next_id > edit->newest_id)
        return 0;
    return (size_t)((edit->newest_id - edit->next_id) / SEARCH_STEP_IDS) + 1;
}

static void add_chunks_of(Edit *edit, Database *db, int64_t id)
{
    Query *row = db_query(db, "SELECT x, y, z FROM changes WHERE edit = ?", "l", id);
    while (db_row(db, row)) {
        ChunkPos pos;
        if (schema_read_chunk_pos(row, &pos) &&
            box_intersect(chunk_box(pos), edit->filter.box, NULL))
            add_piece(edit, pos);
    }
}

static bool search_history(Edit *edit, Database *db, Error *error)
{
    int64_t last = edit->next_id + MIN(SEARCH_STEP_IDS - 1, edit->newest_id - edit->next_id);
    Query *row = db_query(db,
                          "SELECT id, x0 >= ?4 AND y0 >= ?5 AND z0 >= ?6 AND x1 <= ?7 AND y1 <= ?8"
                          " AND z1 <= ?9 FROM history"
                          " WHERE" HISTORY_MATCHES "AND id BETWEEN ?10 AND ?11 ORDER BY id",
                          HISTORY_TYPES "ll", HISTORY_VALUES(&edit->filter), edit->next_id, last);
    while (edit->order.count <= MAX_ROLLBACK_CHUNKS && db_row(db, row)) {
        int64_t id = sqlite3_column_int64(row, 0);
        if (sqlite3_column_int(row, 1))
            ARRAY_PUSH(&edit->undone, id);
        add_chunks_of(edit, db, id);
    }
    db_finish(row);
    edit->next_id = last < edit->newest_id ? last + 1 : 0;
    return edit->order.count <= MAX_ROLLBACK_CHUNKS ||
           error_set(error, "that touches more than %d chunks: roll back one box at a time",
                     MAX_ROLLBACK_CHUNKS);
}

// Preparing a chunk.

static bool load_chunk(Editor *editor, ChunkPos pos, Error *error)
{
    sampler_chunk(editor->sampler, pos, &editor->generated);
    memcpy(editor->before.material, editor->generated.material, CHUNK_VOLUME);
    Query *row =
        db_query(editor->db, "SELECT overrides FROM chunks WHERE x = ? AND y = ? AND z = ?", "iii",
                 pos.x, pos.y, pos.z);
    bool readable = !db_row(editor->db, row) ||
                    overrides_apply(editor->codec, db_column_bytes(row, 0), &editor->before);
    db_finish(row);
    memcpy(editor->after.material, editor->before.material, CHUNK_VOLUME);
    return readable || schema_damaged_chunk(pos, error);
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

static VoxelChange *list_changes(const Runs *runs, size_t count)
{
    VoxelChange *changes = NEW_ARRAY(VoxelChange, count);
    VoxelChange *next = changes;
    ARRAY_EACH (run, runs) {
        for (int i = 0; i < run->length; i++)
            *next++ = (VoxelChange){(uint16_t)(run->start + i), run->material};
    }
    return changes;
}

static void record_difference(Editor *editor, Piece *piece)
{
    Runs *runs = &editor->runs;
    runs_between(&editor->before, &editor->after, runs);
    if (runs->count == 0)
        return;
    piece->placed = overrides_pack(editor->codec, runs);
    piece->box = runs_box(runs, piece->update.pos);
    piece->update.change_count = (size_t)runs_voxel_count(runs);
    if (piece->update.change_count <= STORE_MAX_DELTA)
        piece->update.changes = list_changes(runs, piece->update.change_count);

    piece->replaced = overrides_encode(editor->codec, &editor->after, &editor->before);
    runs_between(&editor->generated, &editor->after, runs);
    piece->update.overrides = overrides_pack(editor->codec, runs);
    piece->override_count = runs_voxel_count(runs);
}

static bool prepare_piece(Edit *edit, Editor *editor, Piece *piece, Error *error)
{
    ChunkPos pos = piece->update.pos;
    if (!load_chunk(editor, pos, error))
        return false;
    if (takes_back(edit)) {
        if (!rewind_chunk(editor->rewinder, editor->db, &edit->filter, edit->newest_id, pos,
                          &editor->after, &piece->kept, error))
            return false;
    } else if (edit->action == ACTION_IMPORT) {
        voxel_set_paint(&edit->voxels, pos, &editor->after);
    } else {
        paint_box(editor->after.material, pos, edit->box, edit->material);
    }
    record_difference(editor, piece);
    piece->prepared = true;
    edit->preparations++;
    return true;
}

size_t edit_steps_left(const Edit *edit)
{
    return !edit->started + search_steps_left(edit) + edit->unprepared.count;
}

bool edit_step(Edit *edit, Editor *editor, Error *error)
{
    if (!edit->started)
        return start(edit, editor, error);
    if (search_steps_left(edit) > 0)
        return search_history(edit, editor->db, error);
    return prepare_piece(edit, editor, edit->unprepared.items[--edit->unprepared.count], error);
}

void edit_notice(Edit *edit, const StoreResult *other)
{
    if (edit->preparations == 0)
        return;
    ARRAY_EACH (update, &other->updates) {
        Piece *piece = map_get(&edit->pieces, chunk_key(update->pos));
        if (piece && piece->prepared) {
            piece_clear(piece);
            ARRAY_PUSH(&edit->unprepared, piece);
        }
    }
}

bool edit_is_starved(const Edit *edit)
{
    return edit->preparations > MAX_PREPARATIONS * edit->order.count;
}

// Writing.

static void write_piece(Database *db, const Piece *piece, int64_t id)
{
    ChunkPos pos = piece->update.pos;
    schema_write_chunk(db, pos, piece->update.overrides, piece->override_count);
    history_add_change(db, id, pos, blob_bytes(piece->replaced), blob_bytes(piece->placed));
}

static void write_report(const Edit *edit, int64_t voxels, int64_t kept, int64_t id,
                         StoreResult *result)
{
    static const char *const verbs[] = {"changed", "changed", "imported", "undid", "rolled back"};
    Buffer text = {0};
    buffer_printf(&text, "%s %" PRId64 " voxel%s",
                  edit->dry_run ? "would roll back" : verbs[edit->action], voxels,
                  voxels == 1 ? "" : "s");
    if (kept)
        buffer_printf(&text, ", keeping %" PRId64 " that changed since", kept);
    if (id && (edit->action == ACTION_IMPORT || edit->action == ACTION_ROLLBACK))
        buffer_printf(&text, " (edit %" PRId64 " in the history)", id);
    snprintf(result->report, sizeof result->report, "%s", (char *)text.items);
    ARRAY_FREE(&text);
}

void edit_write(Edit *edit, Editor *editor, int64_t now, StoreResult *result)
{
    HistoryEntry entry = {.time = now,
                          .player = edit->author,
                          .tenure = edit->tenure,
                          .action = edit->action,
                          .box = edit->box,
                          .material = edit->material,
                          .note = edit->note};
    int64_t kept = 0;
    ARRAY_EACH (item, &edit->order) {
        const Piece *piece = *item;
        if (piece->placed && takes_back(edit))
            entry.box = entry.voxels ? box_union(entry.box, piece->box) : piece->box;
        else if (piece->kept && !entry.voxels)
            entry.box = chunk_box(piece->update.pos);
        entry.voxels += (int64_t)piece->update.change_count;
        kept += piece->kept;
    }

    // Taking back what others have wholly covered changes no voxel, yet it must be remembered.
    int64_t id = 0;
    if (!edit->dry_run && (entry.voxels > 0 || kept > 0 || edit->action == ACTION_UNDO)) {
        id = history_add(editor->db, &entry);
        history_mark_undone(editor->db, edit->undone.items, edit->undone.count, id);
        ARRAY_EACH (item, &edit->order) {
            Piece *piece = *item;
            if (!piece->placed)
                continue;
            write_piece(editor->db, piece, id);
            ARRAY_PUSH(&result->updates, piece->update);
            piece->update = (ChunkUpdate){0};
        }
    }
    write_report(edit, entry.voxels, kept, id, result);
}
