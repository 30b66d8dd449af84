#include "server/store/edit.h"

#include "server/store/schema.h"
#include "server/voxels/boxes.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    SEARCH_STEP_IDS = 512,         // rows of the history in one step
    MAX_ROLLBACK_CHUNKS = 1 << 20, // bounds the memory that a rollback takes
    MAX_PREPARATIONS = 4,          // of each piece, on average, before an edit counts as starved
};

struct Piece {
    Slice slice;
    ChunkPos pos;
    bool prepared;
    int kept; // voxels that an undo or rollback leaves to others
    ChunkChanges changes;
};

EditTools edit_tools_create(SaveFile *save)
{
    return (EditTools){&save->db, save->world.spawn.position, editor_create(save),
                       rewinder_create()};
}

void edit_tools_free(EditTools *tools)
{
    editor_destroy(tools->editor);
    if (tools->rewinder)
        rewinder_destroy(tools->rewinder);
}

void edit_free(Edit *edit)
{
    ARRAY_EACH (piece, &edit->order) {
        chunk_changes_free(&(*piece)->changes);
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

// An edit's pieces are all in its own slice or, if it takes edits back, in any that are not turned.
static uint64_t piece_key(Slice slice, ChunkPos pos)
{
    return chunk4_key((Chunk4){pos, slice.hidden});
}

static void add_piece(Edit *edit, Slice slice, ChunkPos pos)
{
    if (map_get(&edit->pieces, piece_key(slice, pos)))
        return;
    Piece *piece = NEW(Piece);
    *piece = (Piece){.slice = slice, .pos = pos};
    map_put(&edit->pieces, piece_key(slice, pos), piece);
    ARRAY_PUSH(&edit->order, piece);
    ARRAY_PUSH(&edit->unprepared, piece);
}

static bool check_saved_chunks(int64_t count, Error *error)
{
    return count <= STORE_MAX_SAVED_CHUNKS ||
           error_set(error,
                     "that touches %" PRId64 " saved chunks, and the limit is %d: each is 1 m"
                     " thick along w, so split it, or turn back",
                     count, STORE_MAX_SAVED_CHUNKS);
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
    if (!check_saved_chunks(box4_chunk_count(box4_of(edit->slice, edit->box)), error))
        return false;
    for (int64_t i = 0; i < chunks; i++)
        add_piece(edit, edit->slice, box_chunk_at(edit->box, i));
    return true;
}

static bool start_import(Edit *edit, Error *error)
{
    edit->box = edit->voxels.box;
    MAP_EACH (slot, &edit->voxels.chunks)
        add_piece(edit, edit->slice, chunk_of_key(slot->key));
    return !edit->slice.turned ||
           check_saved_chunks(MIN((int64_t)edit->order.count * CHUNK_SIZE,
                                  box4_chunk_count(box4_of(edit->slice, edit->box))),
                              error);
}

static void start_search(Edit *edit, Database *db)
{
    if (edit->filter.edit) {
        edit->next_id = edit->newest_id = edit->filter.edit;
    } else {
        edit->next_id = db_number(db, db_query(db, "SELECT min(id) FROM all_history", ""));
        edit->newest_id = db_number(db, db_query(db, "SELECT max(id) FROM all_history", ""));
    }
    filter_describe(&edit->filter, edit->note, sizeof edit->note);
}

static bool choose_undo(Edit *edit, const EditTools *tools, Error *error)
{
    Box4 box;
    edit->filter = filter_everything();
    edit->filter.edit = history_last_undoable(tools->db, edit->author, edit->tenure, &box);
    if (!edit->filter.edit)
        return error_set(error, "there is nothing to undo");
    if (box4_map_distance(box, tools->spawn) < edit->protection)
        return error_set(error,
                         "your last edit is within %d m of the spawn, where the land is protected",
                         edit->protection);
    return true;
}

static bool start(Edit *edit, const EditTools *tools, Error *error)
{
    edit->started = true;
    switch (edit->action) {
    case ACTION_SET:
    case ACTION_FILL:
        return start_fill(edit, error);
    case ACTION_IMPORT:
        return start_import(edit, error);
    case ACTION_UNDO:
        if (!choose_undo(edit, tools, error))
            return false;
        break;
    case ACTION_ROLLBACK:
        break;
    }
    start_search(edit, tools->db);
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
    Query *row = db_query(db, "SELECT x, y, z, w FROM all_changes WHERE edit = ?", "l", id);
    while (db_row(db, row)) {
        Chunk4 chunk;
        VoxelBox chosen;
        if (schema_read_chunk(row, &chunk) &&
            box4_in_slice(edit->filter.box, (Slice){false, chunk.w}, &chosen) &&
            box_intersect(chunk_box(chunk.pos), chosen, NULL))
            add_piece(edit, (Slice){false, chunk.w}, chunk.pos);
    }
}

static bool search_history(Edit *edit, Database *db, Error *error)
{
    int64_t last = edit->next_id + MIN(SEARCH_STEP_IDS - 1, edit->newest_id - edit->next_id);
    Query *row = db_query(db,
                          "SELECT id," HISTORY_INSIDE "FROM all_history"
                          " WHERE" HISTORY_MATCHES "AND id BETWEEN ?12 AND ?13 ORDER BY id",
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

static bool prepare_piece(Edit *edit, const EditTools *tools, Piece *piece, Error *error)
{
    Chunk *chunk = editor_load(tools->editor, piece->slice, piece->pos, error);
    if (!chunk)
        return false;
    if (takes_back(edit)) {
        if (!rewind_chunk(tools->rewinder, tools->db, &edit->filter, edit->newest_id,
                          (Chunk4){piece->pos, piece->slice.hidden}, chunk, &piece->kept, error))
            return false;
    } else if (edit->action == ACTION_IMPORT) {
        voxel_set_paint(&edit->voxels, piece->pos, chunk);
    } else {
        paint_box(chunk->material, piece->pos, edit->box, edit->material);
    }
    editor_compare(tools->editor, &piece->changes);
    piece->prepared = true;
    edit->preparations++;
    return true;
}

size_t edit_steps_left(const Edit *edit)
{
    return !edit->started + search_steps_left(edit) + edit->unprepared.count;
}

bool edit_step(Edit *edit, const EditTools *tools, Error *error)
{
    if (!edit->started)
        return start(edit, tools, error);
    if (search_steps_left(edit) > 0)
        return search_history(edit, tools->db, error);
    return prepare_piece(edit, tools, edit->unprepared.items[--edit->unprepared.count], error);
}

void edit_notice(Edit *edit, const StoreResult *other)
{
    if (edit->preparations == 0)
        return;
    ARRAY_EACH (update, &other->updates) {
        Slice slice = takes_back(edit) ? (Slice){false, update->chunk.w} : edit->slice;
        ChunkPos pos;
        if (!chunk4_in_slice(update->chunk, slice, &pos))
            continue;
        Piece *piece = map_get(&edit->pieces, piece_key(slice, pos));
        if (piece && piece->prepared) {
            chunk_changes_free(&piece->changes);
            piece->prepared = false;
            ARRAY_PUSH(&edit->unprepared, piece);
        }
    }
}

bool edit_is_starved(const Edit *edit)
{
    return edit->preparations > MAX_PREPARATIONS * edit->order.count;
}

// Writing.

bool edit_leaves_home(const Edit *edit)
{
    ARRAY_EACH (piece, &edit->order) {
        ARRAY_EACH (change, &(*piece)->changes) {
            if (change->update.chunk.w != 0)
                return !edit->dry_run;
        }
    }
    return false;
}

// Its updates pass to the result.
static void write_piece(Database *db, Piece *piece, int64_t id, StoreResult *result)
{
    ARRAY_EACH (change, &piece->changes) {
        Chunk4 chunk = change->update.chunk;
        schema_write_chunk(db, chunk, change->update.overrides, change->override_count);
        history_add_change(db, id, chunk, blob_bytes(change->replaced), blob_bytes(change->placed));
        ARRAY_PUSH(&result->updates, change->update);
        change->update = (ChunkUpdate){0};
    }
}

static void count_piece(const Edit *edit, const Piece *piece, HistoryEntry *entry)
{
    if (piece->kept && !entry->voxels)
        entry->box = box4_of(piece->slice, chunk_box(piece->pos));
    ARRAY_EACH (change, &piece->changes) {
        if (takes_back(edit))
            entry->box = entry->voxels ? box4_union(entry->box, change->box) : change->box;
        entry->voxels += (int64_t)change->update.change_count;
        if (change->update.chunk.w != 0)
            entry->voxels_away += (int64_t)change->update.change_count;
    }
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

void edit_write(Edit *edit, Database *db, int64_t now, StoreResult *result)
{
    HistoryEntry entry = {.time = now,
                          .player = edit->author,
                          .tenure = edit->tenure,
                          .action = edit->action,
                          .box = box4_of(takes_back(edit) ? SLICE_HOME : edit->slice, edit->box),
                          .material = edit->material,
                          .note = edit->note};
    int64_t kept = 0;
    ARRAY_EACH (piece, &edit->order) {
        count_piece(edit, *piece, &entry);
        kept += (*piece)->kept;
    }

    // Taking back what others have wholly covered changes no voxel, yet it must be remembered.
    int64_t id = 0;
    if (!edit->dry_run && (entry.voxels > 0 || kept > 0 || edit->action == ACTION_UNDO)) {
        id = history_add(db, &entry);
        history_mark_undone(db, edit->undone.items, edit->undone.count, id);
        ARRAY_EACH (piece, &edit->order)
            write_piece(db, *piece, id, result);
    }
    write_report(edit, entry.voxels, kept, id, result);
}
