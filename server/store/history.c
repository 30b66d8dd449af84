#include "server/store/history.h"

#include "server/store/formats.h"
#include "server/voxels/boxes.h"

#include <inttypes.h>
#include <string.h>

enum {
    PRUNE_BATCH_ROWS = 1000,
    REDO_SEARCH_IDS = 100000, // no index leads to an undo, so the search for one is bounded
};

#define ENTRY_COLUMNS "time, player, action, voxels, material, note, tenure"
#define ENTRY_VALUES "?1, ?2, ?3, ?4, nullif(?5, -1), nullif(?6, ''), ?7"

int64_t history_add(Database *db, const HistoryEntry *entry)
{
    db_run(db,
           format_has_w(db)
               ? "INSERT INTO all_history (" ENTRY_COLUMNS ", voxels_away," BOX4_COLUMNS ")"
                 " VALUES (" ENTRY_VALUES ", ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16)"
               : "INSERT INTO history (" ENTRY_COLUMNS ", x0, y0, z0, x1, y1, z1)"
                 " VALUES (" ENTRY_VALUES ", ?9, ?10, ?11, ?13, ?14, ?15)",
           "lttlitiliiiiiiii", entry->time, entry->player, entry->action, entry->voxels,
           entry->material, entry->note, entry->tenure, entry->voxels_away,
           BOX4_VALUES(entry->box));
    return sqlite3_last_insert_rowid(db->handle);
}

void history_add_change(Database *db, int64_t edit, Chunk4 chunk, Bytes replaced, Bytes placed)
{
    db_run(db,
           format_has_w(db) ? "INSERT INTO all_changes (x, y, z, edit, replaced, placed, w)"
                              " VALUES (?, ?, ?, ?, ?, ?, ?)"
                            : "INSERT INTO changes (x, y, z, edit, replaced, placed)"
                              " VALUES (?, ?, ?, ?, ?, ?)",
           "iiilbbi", chunk.pos.x, chunk.pos.y, chunk.pos.z, edit, replaced, placed, chunk.w);
}

Box4 history_read_box(Query *row, int column)
{
    int32_t n[8];
    for (size_t i = 0; i < COUNT_OF(n); i++)
        n[i] = sqlite3_column_int(row, column + (int)i);
    return (Box4){{{n[0], n[1], n[2]}, {n[4], n[5], n[6]}}, n[3], n[7]};
}

// The id in a query's first column, and the box after it.
static int64_t read_edit(Database *db, Query *row, Box4 *box)
{
    if (!db_row(db, row))
        return 0;
    int64_t id = sqlite3_column_int64(row, 0);
    *box = history_read_box(row, 1);
    db_finish(row);
    return id;
}

int64_t history_last_undoable(Database *db, const char *player, int tenure, Box4 *box)
{
    return read_edit(db,
                     db_query(db,
                              "SELECT id," BOX4_COLUMNS "FROM all_history"
                              " WHERE player = ? AND tenure = ? AND undone_by IS NULL"
                              " AND action <> 'undo' AND action <> 'redo' ORDER BY id DESC LIMIT 1",
                              "ti", player, tenure),
                     box);
}

int64_t history_last_redoable(Database *db, const char *player, int tenure, Box4 *box)
{
    return read_edit(db,
                     db_query(db,
                              "SELECT iif(action = 'undo', id, 0)," BOX4_COLUMNS "FROM all_history"
                              " WHERE player = ? AND tenure = ? AND action <> 'redo'"
                              " AND NOT (action = 'undo' AND undone_by IS NOT NULL)"
                              " AND id > (SELECT max(id) FROM all_history) - ?"
                              " ORDER BY id DESC LIMIT 1",
                              "tii", player, tenure, REDO_SEARCH_IDS),
                     box);
}

void history_mark_undone(Database *db, const int64_t *edits, size_t count, int64_t undone_by)
{
    // Newest first, so that an edit which is chosen along with its undo ends up marked.
    for (size_t i = count; i-- > 0;) {
        db_run(db, WRITING_TO(db, "UPDATE", "history", "SET undone_by = NULL WHERE undone_by = ?"),
               "l", edits[i]);
        db_run(db,
               WRITING_TO(db, "UPDATE", "history",
                          "SET undone_by = ? WHERE id = ? AND undone_by IS NULL"),
               "ll", undone_by, edits[i]);
    }
}

bool history_prune(Database *db, int64_t before)
{
    // Strictly oldest first: rewinding needs every edit that is newer than the one it takes back.
    for (int64_t rows = 0; rows < PRUNE_BATCH_ROWS; rows++) {
        int64_t oldest = db_number(db, db_query(db,
                                                "SELECT id FROM all_history WHERE time < ?"
                                                " AND id = (SELECT min(id) FROM all_history)",
                                                "l", before));
        if (!oldest)
            return false;
        db_run(db, WRITING_TO(db, "DELETE FROM", "changes", "WHERE edit = ?"), "l", oldest);
        rows += sqlite3_changes(db->handle);
        db_run(db, WRITING_TO(db, "DELETE FROM", "history", "WHERE id = ?"), "l", oldest);
    }
    return true;
}

// A chunk is rewound by meeting its changes from the newest to the oldest. Each voxel remembers
// what it has met so far.
enum {
    VOXEL_REWOUND = 1 << 0,   // a chosen edit
    VOXEL_COVERED = 1 << 1,   // an edit that stays, and so hides all that are older
    VOXEL_CANCELLED = 1 << 2, // an undo or rollback that stays: what it took back is passed over
    VOXEL_KEPT = 1 << 3,      // a chosen edit, beneath one that stays
    VOXEL_OUTSIDE = 1 << 4,   // the filter's box
};

typedef struct {
    bool chosen;
    bool takes_back; // it is an undo, a redo or a rollback
    bool undone;     // by an edit that stays
} ChangeKind;

struct Rewinder {
    OverridesCodec *codec;
    Runs runs;
    Chunk placed; // by the change at hand
    uint8_t state[CHUNK_VOLUME];
    Material restored[CHUNK_VOLUME]; // of a cancelled voxel: what the undo or rollback put back
};

Rewinder *rewinder_create(void)
{
    Rewinder *rewinder = NEW(Rewinder);
    rewinder->codec = overrides_codec_create();
    return rewinder;
}

void rewinder_destroy(Rewinder *rewinder)
{
    overrides_codec_destroy(rewinder->codec);
    ARRAY_FREE(&rewinder->runs);
    free(rewinder);
}

static void rewind_voxel(Rewinder *rewinder, ChangeKind change, int index, Material replaced,
                         Chunk *chunk)
{
    uint8_t *state = &rewinder->state[index];
    if (*state & VOXEL_OUTSIDE)
        return;
    if (*state & VOXEL_COVERED) {
        if (change.chosen && !change.undone && !(*state & VOXEL_REWOUND))
            *state |= VOXEL_KEPT;
    } else if (*state & VOXEL_CANCELLED) {
        if (replaced == rewinder->restored[index])
            *state &= (uint8_t)~VOXEL_CANCELLED;
    } else if (change.chosen) {
        *state |= VOXEL_REWOUND;
        chunk->material[index] = replaced;
    } else if (change.undone) {
        // It was covered when it was undone. Taking its cover away must not bring it back.
        if (*state & VOXEL_REWOUND)
            chunk->material[index] = replaced;
    } else if (change.takes_back) {
        *state |= VOXEL_CANCELLED;
        rewinder->restored[index] = rewinder->placed.material[index];
    } else {
        *state |= VOXEL_COVERED;
    }
}

static bool rewind_change(Rewinder *rewinder, Query *row, Chunk *chunk)
{
    ChangeKind change = {sqlite3_column_int(row, 0), sqlite3_column_int(row, 1),
                         sqlite3_column_int(row, 2)};
    if (change.takes_back &&
        !overrides_apply(rewinder->codec, db_column_bytes(row, 4), &rewinder->placed))
        return false;
    if (!overrides_unpack(rewinder->codec, db_column_bytes(row, 3), &rewinder->runs))
        return false;
    ARRAY_EACH (run, &rewinder->runs) {
        for (int index = run->start; index < run->start + run->length; index++)
            rewind_voxel(rewinder, change, index, run->material, chunk);
    }
    return true;
}

bool rewind_chunk(Rewinder *rewinder, Database *db, const HistoryFilter *filter, int64_t newest,
                  Chunk4 where, Chunk *chunk, int *kept, Error *error)
{
    memset(rewinder->state, VOXEL_OUTSIDE, sizeof rewinder->state);
    VoxelBox chosen;
    ChunkPos pos = where.pos;
    if (box4_in_slice(filter->box, (Slice){false, where.w}, &chosen))
        paint_box(rewinder->state, pos, chosen, 0);
    Query *row = db_query(
        db,
        "SELECT" HISTORY_MATCHES "AND id <= ?12, action IN ('undo', 'redo', 'rollback'),"
        " undone_by IS NOT NULL AND NOT EXISTS (SELECT 1 FROM all_history"
        "  WHERE id = made.undone_by AND id <= ?12 AND" HISTORY_MATCHES "),"
        " replaced, placed, id FROM all_changes CROSS JOIN all_history AS made"
        " ON id = edit WHERE x = ?13 AND y = ?14 AND z = ?15 AND w = ?16"
        " ORDER BY edit DESC",
        HISTORY_TYPES "liiii", HISTORY_VALUES(filter), newest, pos.x, pos.y, pos.z, where.w);
    while (db_row(db, row)) {
        if (!rewind_change(rewinder, row, chunk)) {
            error_set(error, "the history of edit %" PRId64 " is damaged",
                      (int64_t)sqlite3_column_int64(row, 5));
            db_finish(row);
            return false;
        }
    }
    *kept = 0;
    for (int index = 0; index < CHUNK_VOLUME; index++)
        *kept += (rewinder->state[index] & VOXEL_KEPT) != 0;
    return true;
}
