#include "server/store/edit.h"

#include "common/text.h"
#include "server/store/blame.h"
#include "server/store/schema.h"
#include "server/voxels/boxes.h"

#include <inttypes.h>
#include <string.h>
#include <time.h>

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
    ARRAY_FREE(&edit->limits.fences);
    ARRAY_FREE(&edit->answer);
    operation_destroy(edit->operation);
}

static bool takes_back(const Edit *edit)
{
    return edit->kind == EDIT_UNDO || edit->kind == EDIT_REDO || edit->kind == EDIT_ROLLBACK;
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

static bool check_chunks(int64_t count, Error *error)
{
    return count <= STORE_MAX_CHUNKS ||
           error_set(error, "that box touches %" PRId64 " chunks, and the limit is %d", count,
                     STORE_MAX_CHUNKS);
}

static bool start_operation(Edit *edit, Error *error)
{
    Operation *operation = edit->operation;
    if (!box_in_world(operation->footprint))
        return error_set(error, "that is outside the world");
    if (operation->volume > STORE_MAX_FILL)
        return error_set(error, "that box has %" PRId64 " voxels, and the limit is %d",
                         operation->volume, STORE_MAX_FILL);
    if (edit->limits.max_voxels)
        operation->max_voxels = edit->limits.max_voxels;
    int64_t chunks = operation->steps->read ? box_chunk_count(operation->source) : 0;
    if (!check_chunks(chunks, error))
        return false;
    for (int64_t i = 0; i < chunks; i++)
        ARRAY_PUSH(&operation->reads, box_chunk_at(operation->source, i));
    return true;
}

static bool read_chunk(Edit *edit, const EditTools *tools, Error *error)
{
    Operation *operation = edit->operation;
    ChunkPos pos = operation->reads.items[--operation->reads.count];
    const Chunk *chunk = editor_load(tools->editor, edit->slice, pos, chunk_box(pos), error);
    edit->reads++;
    return chunk && operation->steps->read(operation, pos, chunk, error);
}

static bool plan_operation(Edit *edit, Error *error)
{
    Operation *operation = edit->operation;
    edit->planned = true;
    if (operation->steps->plan && !operation->steps->plan(operation, error))
        return false;
    ARRAY_EACH (target, &operation->targets) {
        int64_t chunks = box_chunk_count(*target);
        if (!check_chunks(MAX(chunks, (int64_t)edit->order.count), error))
            return false;
        for (int64_t i = 0; i < chunks; i++)
            add_piece(edit, edit->slice, box_chunk_at(*target, i));
    }
    return check_chunks((int64_t)edit->order.count, error);
}

static void start_search(Edit *edit, Database *db)
{
    if (edit->filter.edit) {
        edit->next_id = edit->newest_id = edit->filter.edit;
    } else {
        edit->next_id = db_number(db, db_query(db, "SELECT min(id) FROM all_history", ""));
        edit->newest_id = db_number(db, db_query(db, "SELECT max(id) FROM all_history", ""));
    }
}

static bool choose_own_edit(Edit *edit, const EditTools *tools, Error *error)
{
    Box4 box;
    bool undoes = edit->kind == EDIT_UNDO;
    edit->filter = filter_everything();
    edit->filter.edit = (undoes ? history_last_undoable : history_last_redoable)(
        tools->db, edit->author, edit->tenure, &box);
    if (!edit->filter.edit)
        return error_set(error, "there is nothing to %s", undoes ? "undo" : "redo");
    size_t kept = 0;
    ARRAY_EACH (fence, &edit->limits.fences) {
        if (box4_intersect(fence->box, box))
            edit->limits.fences.items[kept++] = *fence;
    }
    edit->limits.fences.count = kept;
    return true;
}

static bool start(Edit *edit, const EditTools *tools, Error *error)
{
    edit->started = true;
    edit->planned = edit->kind != EDIT_OPERATION;
    switch (edit->kind) {
    case EDIT_OPERATION:
        return start_operation(edit, error);
    case EDIT_BLAME:
        return blame_voxel(tools->db, tools->editor, voxel4_of(edit->slice, edit->blamed),
                           time(NULL), &edit->answer, error);
    case EDIT_UNDO:
    case EDIT_REDO:
        if (!choose_own_edit(edit, tools, error))
            return false;
        break;
    case EDIT_ROLLBACK:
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

// `sign` is 1 for a piece that has been prepared, and -1 for one that is spoilt.
static void count_piece(Edit *edit, const Piece *piece, int sign)
{
    edit->saved_chunks += sign * (int64_t)piece->changes.count;
    ARRAY_EACH (change, &piece->changes)
        edit->voxels += sign * (int64_t)change->update.change_count;
}

static bool check_change(const Edit *edit, const EditTools *tools, const ChunkChange *change,
                         Error *error)
{
    VoxelBox local;
    box4_in_slice(change->box, edit->slice, &local);
    ARRAY_EACH (fence, &edit->limits.fences) {
        if (editor_touches(tools->editor, change, fence->box))
            return limits_refuse_fence(fence, error);
    }
    return limits_check_reach(&edit->limits, local, error) &&
           limits_check_protection(&edit->limits, change->box, tools->spawn, error);
}

static bool check_size(const Edit *edit, Error *error)
{
    int64_t most = edit->limits.max_voxels;
    if (most && edit->voxels > most)
        return error_set(
            error, "that would change more than the %" PRId64 " voxels that you may change now",
            most);
    return takes_back(edit) || edit->saved_chunks <= STORE_MAX_SAVED_CHUNKS ||
           error_set(error,
                     "that changes more than %d saved chunks, each 1 m thick along w: split it, or"
                     " turn back",
                     STORE_MAX_SAVED_CHUNKS);
}

// Chunks above one another share their columns, so a larger edit is better off with all of them.
static VoxelBox painted_box(const Edit *edit, const Piece *piece)
{
    const Operation *operation = edit->operation;
    bool is_small = operation && operation->targets.count == 1 && edit->order.count == 1;
    return is_small ? operation->targets.items[0] : chunk_box(piece->pos);
}

static bool prepare_piece(Edit *edit, const EditTools *tools, Piece *piece, Error *error)
{
    Chunk *chunk =
        editor_load(tools->editor, piece->slice, piece->pos, painted_box(edit, piece), error);
    if (!chunk)
        return false;
    if (!takes_back(edit))
        edit->operation->steps->paint(edit->operation, piece->pos, chunk);
    else if (!rewind_chunk(tools->rewinder, tools->db, &edit->filter, edit->newest_id,
                           (Chunk4){piece->pos, piece->slice.hidden}, chunk, &piece->kept, error))
        return false;
    editor_compare(tools->editor, &piece->changes);
    piece->prepared = true;
    edit->preparations++;
    count_piece(edit, piece, 1);
    ARRAY_EACH (change, &piece->changes) {
        if (!check_change(edit, tools, change, error))
            return false;
    }
    return check_size(edit, error);
}

size_t edit_steps_left(const Edit *edit)
{
    size_t reads = edit->operation ? edit->operation->reads.count : 0;
    return !edit->started + reads + !edit->planned + search_steps_left(edit) +
           edit->unprepared.count;
}

double edit_progress(const Edit *edit)
{
    // What is read is mostly painted too.
    size_t unplanned = edit->planned ? 0 : edit->reads + edit_steps_left(edit);
    double done = (double)(edit->reads + edit->preparations);
    return done / (done + (double)(edit_steps_left(edit) + unplanned + 1));
}

bool edit_step(Edit *edit, const EditTools *tools, Error *error)
{
    if (!edit->started)
        return start(edit, tools, error);
    if (!edit->planned)
        return edit->operation->reads.count > 0 ? read_chunk(edit, tools, error)
                                                : plan_operation(edit, error);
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
            count_piece(edit, piece, -1);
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

// Fills in the entry's box and counts, and returns how many voxels were left to others.
static int64_t measure(const Edit *edit, HistoryEntry *entry)
{
    int64_t kept = 0;
    ARRAY_EACH (item, &edit->order) {
        const Piece *piece = *item;
        kept += piece->kept;
        if (piece->kept && !entry->voxels)
            entry->box = box4_of(piece->slice, chunk_box(piece->pos));
        ARRAY_EACH (change, &piece->changes) {
            entry->box = entry->voxels ? box4_union(entry->box, change->box) : change->box;
            entry->voxels += (int64_t)change->update.change_count;
            if (change->update.chunk.w != 0)
                entry->voxels_away += (int64_t)change->update.change_count;
        }
    }
    if (edit->operation && edit->operation->fills_bounds)
        entry->box = box4_of(edit->slice, edit->operation->footprint);
    return kept;
}

static void word_outcome(const Edit *edit, const HistoryEntry *entry, int64_t kept, int64_t id,
                         Buffer *text)
{
    static const char *const verbs[] = {"changed", "undid", "redid", "rolled back"};
    const Operation *operation = edit->operation;
    if (operation && operation->copied.cells) {
        VoxelPos size = box_size(operation->copied.box);
        buffer_printf(text, "the clipboard holds %d x %d x %d voxels", size.x, size.y, size.z);
        if (operation->targets.count == 0)
            return;
        buffer_printf(text, "; ");
    }
    bool imports = strcmp(entry->action, "import") == 0;
    buffer_printf(text, "%s %" PRId64 " voxel%s",
                  edit->dry_run ? "would roll back"
                  : imports     ? "imported"
                                : verbs[edit->kind],
                  entry->voxels, entry->voxels == 1 ? "" : "s");
    if (kept)
        buffer_printf(text, ", keeping %" PRId64 " that changed since", kept);
    if (id && (imports || edit->kind == EDIT_ROLLBACK))
        buffer_printf(text, " (edit %" PRId64 " in the history)", id);
}

static void write_changes(Edit *edit, Database *db, int64_t now, StoreResult *result)
{
    static const char *const actions[] = {NULL, "undo", "redo", "rollback"};
    const Operation *operation = edit->operation;
    char chosen[FILTER_TEXT_SIZE] = "";
    if (!operation)
        filter_describe(&edit->filter, chosen, sizeof chosen);
    HistoryEntry entry = {.time = now,
                          .player = edit->author,
                          .tenure = edit->tenure,
                          .action = operation ? operation->action : actions[edit->kind],
                          .material = operation ? operation->material : NO_MATERIAL,
                          .note = operation ? operation->note : chosen};
    int64_t kept = measure(edit, &entry);

    // Taking back what others have wholly covered changes no voxel, yet it must be remembered.
    bool own = edit->kind == EDIT_UNDO || edit->kind == EDIT_REDO;
    int64_t id = 0;
    if (!edit->dry_run && (entry.voxels > 0 || kept > 0 || own)) {
        id = history_add(db, &entry);
        history_mark_undone(db, edit->undone.items, edit->undone.count, id);
        ARRAY_EACH (piece, &edit->order)
            write_piece(db, *piece, id, result);
        result->voxels = entry.voxels;
    }
    word_outcome(edit, &entry, kept, id, &edit->answer);
    if (operation)
        result->copied = clipboard_share(&operation->copied);
}

void edit_write(Edit *edit, Database *db, int64_t now, StoreResult *result)
{
    if (edit->kind != EDIT_BLAME)
        write_changes(edit, db, now, result);
    if (*result->report)
        buffer_printf(&edit->answer, "\n%s", result->report);
    text_copy(result->report, sizeof result->report, (const char *)edit->answer.items);
}
