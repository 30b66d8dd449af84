// voxel_edits.so: an SQLite extension that shows a world's overrides as read-only tables:
// voxel_edits(x, y, z, material) for w = 0, and all_voxel_edits(x, y, z, material, w). Conditions
// on the coordinates choose which chunks are unpacked.
#include "server/store/overrides.h"

#include "common/world_height.h"

#include <math.h>
#include <sqlite3ext.h>
#include <string.h>

SQLITE_EXTENSION_INIT1

enum {
    COLUMN_X,
    COLUMN_Y,
    COLUMN_Z,
    COLUMN_MATERIAL,
    COLUMN_MATERIAL_ID,
    COLUMN_W,
    AXIS_W = 3,
    AXES,

    // A plan has a letter for each condition that it uses: 'a' + axis * BOUND_KINDS + its kind.
    BOUND_LOW = 1,
    BOUND_HIGH = 2,
    BOUND_KINDS = 4,
};

#define UNBOUNDED_ROWS 1e9 // the planner's guess, which each bound divides by ten

typedef struct {
    sqlite3_vtab base;
    sqlite3 *db;
    bool has_w;
} EditsTable;

typedef struct {
    sqlite3_vtab_cursor base;
    sqlite3_stmt *chunks;
    OverridesCodec *codec;
    int32_t min[AXES], max[AXES];

    // The present row.
    bool ended;
    ChunkPos pos;
    Runs runs;
    size_t run;
    int index;
    int32_t voxel[AXES];
} EditsCursor;

static int fail(sqlite3_vtab *table, int status, char *message)
{
    sqlite3_free(table->zErrMsg);
    table->zErrMsg = message;
    return status;
}

#define COLUMNS "x INTEGER, y INTEGER, z INTEGER, material TEXT, material_id INTEGER HIDDEN"
#define IN_BOX " WHERE x BETWEEN ? AND ? AND y BETWEEN ? AND ? AND z BETWEEN ? AND ?"

static int edits_connect(sqlite3 *db, void *has_w, int argc, const char *const *argv,
                         sqlite3_vtab **table, char **message)
{
    (void)argc, (void)argv, (void)message;
    // Four coordinates do not fit in a rowid.
    int status =
        sqlite3_declare_vtab(db, has_w ? "CREATE TABLE x (" COLUMNS
                                         ", w INTEGER, PRIMARY KEY (x, y, z, w)) WITHOUT ROWID"
                                       : "CREATE TABLE x (" COLUMNS ")");
    if (status != SQLITE_OK)
        return status;
    sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
    EditsTable *edits = NEW(EditsTable);
    edits->db = db;
    edits->has_w = has_w != NULL;
    *table = &edits->base;
    return SQLITE_OK;
}

static int edits_disconnect(sqlite3_vtab *table)
{
    free(table);
    return SQLITE_OK;
}

static int bound_kind(int op)
{
    switch (op) {
    case SQLITE_INDEX_CONSTRAINT_EQ:
        return BOUND_LOW | BOUND_HIGH;
    case SQLITE_INDEX_CONSTRAINT_GT:
    case SQLITE_INDEX_CONSTRAINT_GE:
        return BOUND_LOW;
    case SQLITE_INDEX_CONSTRAINT_LT:
    case SQLITE_INDEX_CONSTRAINT_LE:
        return BOUND_HIGH;
    default:
        return 0;
    }
}

// Negative if the column is not a coordinate.
static int axis_of(int column)
{
    return column == COLUMN_W ? AXIS_W : column <= COLUMN_Z ? column : -1;
}

// SQLite still tests every condition itself, so the box may be a little too large.
static int edits_plan(sqlite3_vtab *table, sqlite3_index_info *info)
{
    (void)table;
    char *plan = sqlite3_malloc(info->nConstraint + 1);
    if (!plan)
        return SQLITE_NOMEM;
    int used = 0;
    double rows = UNBOUNDED_ROWS;
    for (int i = 0; i < info->nConstraint; i++) {
        const struct sqlite3_index_constraint *condition = &info->aConstraint[i];
        int kind = bound_kind(condition->op);
        if (!condition->usable || !kind || axis_of(condition->iColumn) < 0)
            continue;
        plan[used++] = (char)('a' + axis_of(condition->iColumn) * BOUND_KINDS + kind);
        info->aConstraintUsage[i].argvIndex = used;
        rows /= kind == (BOUND_LOW | BOUND_HIGH) ? 1000 : 10;
    }
    plan[used] = '\0';
    info->idxStr = plan;
    info->needToFreeIdxStr = true;
    info->estimatedCost = MAX(rows, 1);
    info->estimatedRows = (sqlite3_int64)info->estimatedCost;
    return SQLITE_OK;
}

static int edits_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened)
{
    sqlite3 *db = ((EditsTable *)table)->db;
    sqlite3_stmt *chunks;
    int status = SQLITE_ERROR;
    if (((EditsTable *)table)->has_w)
        status = sqlite3_prepare_v2(
            db, "SELECT x, y, z, w, overrides FROM main.all_chunks" IN_BOX " AND w BETWEEN ? AND ?",
            -1, &chunks, NULL);
    if (status != SQLITE_OK) // as in format 1, which has only this
        status = sqlite3_prepare_v2(db, "SELECT x, y, z, 0, overrides FROM main.chunks" IN_BOX, -1,
                                    &chunks, NULL);
    if (status != SQLITE_OK)
        return fail(
            table, status,
            sqlite3_mprintf("cannot read this as a Farfield world: %s", sqlite3_errmsg(db)));
    EditsCursor *cursor = NEW(EditsCursor);
    cursor->chunks = chunks;
    cursor->codec = overrides_codec_create();
    *opened = &cursor->base;
    return SQLITE_OK;
}

static int edits_close(sqlite3_vtab_cursor *base)
{
    EditsCursor *cursor = (EditsCursor *)base;
    sqlite3_finalize(cursor->chunks);
    overrides_codec_destroy(cursor->codec);
    ARRAY_FREE(&cursor->runs);
    free(cursor);
    return SQLITE_OK;
}

// Moves to the chunk's next voxel in the box. False if there is none.
static bool next_in_chunk(EditsCursor *cursor)
{
    for (; cursor->run < cursor->runs.count; cursor->run++) {
        Run run = cursor->runs.items[cursor->run];
        for (int index = MAX(cursor->index + 1, run.start); index < run.start + run.length;
             index++) {
            VoxelPos voxel = chunk_voxel_at(cursor->pos, index);
            int32_t place[AXES] = {voxel.x, voxel.y, voxel.z, cursor->voxel[AXIS_W]};
            bool inside = true;
            for (int axis = 0; axis < AXES; axis++)
                inside &= place[axis] >= cursor->min[axis] && place[axis] <= cursor->max[axis];
            if (inside) {
                memcpy(cursor->voxel, place, sizeof place);
                cursor->index = index;
                return true;
            }
        }
    }
    return false;
}

static int edits_next(sqlite3_vtab_cursor *base)
{
    EditsCursor *cursor = (EditsCursor *)base;
    while (!next_in_chunk(cursor)) {
        sqlite3_stmt *row = cursor->chunks;
        int status = sqlite3_step(row);
        cursor->ended = status != SQLITE_ROW;
        if (cursor->ended)
            return status == SQLITE_DONE ? SQLITE_OK : status;
        ChunkPos pos = {sqlite3_column_int(row, 0), sqlite3_column_int(row, 1),
                        sqlite3_column_int(row, 2), 0};
        const uint8_t *data = sqlite3_column_blob(row, 4);
        Bytes blob = {data, (size_t)sqlite3_column_bytes(row, 4)};
        if (!overrides_unpack(cursor->codec, blob, &cursor->runs))
            return fail(
                base->pVtab, SQLITE_CORRUPT,
                sqlite3_mprintf("the saved chunk %d,%d,%d is damaged", pos.x, pos.y, pos.z));
        cursor->pos = pos;
        cursor->voxel[AXIS_W] = sqlite3_column_int(row, 3);
        cursor->run = 0;
        cursor->index = -1;
    }
    return SQLITE_OK;
}

static int edits_filter(sqlite3_vtab_cursor *base, int unused, const char *plan, int count,
                        sqlite3_value **values)
{
    (void)unused;
    EditsCursor *cursor = (EditsCursor *)base;
    for (int axis = 0; axis < AXES; axis++) {
        cursor->min[axis] = WORLD_MIN_X; // the widest axis
        cursor->max[axis] = WORLD_END_X;
    }
    for (int i = 0; i < count; i++) {
        int type = sqlite3_value_type(values[i]);
        if (type != SQLITE_INTEGER && type != SQLITE_FLOAT)
            continue;
        int axis = (plan[i] - 'a') / BOUND_KINDS;
        int kind = (plan[i] - 'a') % BOUND_KINDS;
        double bound = CLAMP(sqlite3_value_double(values[i]), WORLD_MIN_X, WORLD_END_X);
        if (kind & BOUND_LOW)
            cursor->min[axis] = MAX(cursor->min[axis], (int32_t)floor(bound));
        if (kind & BOUND_HIGH)
            cursor->max[axis] = MIN(cursor->max[axis], (int32_t)ceil(bound));
    }

    sqlite3_reset(cursor->chunks);
    for (int axis = 0; axis < AXES; axis++) {
        int shift = axis == AXIS_W ? 0 : CHUNK_SHIFT;
        sqlite3_bind_int(cursor->chunks, 2 * axis + 1, floor_shift(cursor->min[axis], shift));
        sqlite3_bind_int(cursor->chunks, 2 * axis + 2, floor_shift(cursor->max[axis], shift));
    }
    cursor->runs.count = 0;
    return edits_next(base);
}

static int edits_ended(sqlite3_vtab_cursor *base)
{
    return ((EditsCursor *)base)->ended;
}

static int edits_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column)
{
    const EditsCursor *cursor = (EditsCursor *)base;
    Material material = cursor->runs.items[cursor->run].material;
    if (column == COLUMN_MATERIAL)
        sqlite3_result_text(context, material_info(material)->name, -1, SQLITE_STATIC);
    else
        sqlite3_result_int(context, column == COLUMN_MATERIAL_ID ? material
                                                                 : cursor->voxel[axis_of(column)]);
    return SQLITE_OK;
}

// The voxel's number in the world, so that it is the same in every scan.
static int edits_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid)
{
    const int32_t *voxel = ((EditsCursor *)base)->voxel;
    sqlite3_int64 column = (sqlite3_int64)voxel[0] * (WORLD_END_Z - WORLD_MIN_Z) + voxel[2];
    *rowid = column * (TALLEST_END_Y - WORLD_MIN_Y) + voxel[1];
    return SQLITE_OK;
}

static const sqlite3_module module = {
    .xConnect = edits_connect,
    .xBestIndex = edits_plan,
    .xDisconnect = edits_disconnect,
    .xOpen = edits_open,
    .xClose = edits_close,
    .xFilter = edits_filter,
    .xNext = edits_next,
    .xEof = edits_ended,
    .xColumn = edits_column,
    .xRowid = edits_rowid,
};

__attribute__((visibility("default"))) int sqlite3_extension_init(sqlite3 *db, char **message,
                                                                  const sqlite3_api_routines *api);

int sqlite3_extension_init(sqlite3 *db, char **message, const sqlite3_api_routines *api)
{
    (void)message;
    SQLITE_EXTENSION_INIT2(api)
    static bool has_w = true;
    int status = sqlite3_create_module(db, "voxel_edits", &module, NULL);
    return status != SQLITE_OK ? status
                               : sqlite3_create_module(db, "all_voxel_edits", &module, &has_w);
}
