#include "server/store/schema.h"

#include "server/store/formats.h"

#include <stdio.h>

enum {
    TABLE_COUNT = 6,
};

// Format 1. Tables come before indexes, as in a copy made by VACUUM, so that each starts on the
// same page in every world. Salvage relies on that when a file's first page is lost.
static const char tables[] =
    "CREATE TABLE world (key TEXT PRIMARY KEY, value NOT NULL) WITHOUT ROWID;"

    "CREATE TABLE zones (name TEXT NOT NULL,\n"
    "  x INTEGER NOT NULL, z INTEGER NOT NULL, radius INTEGER NOT NULL);"

    "CREATE TABLE chunks (x INTEGER NOT NULL, y INTEGER NOT NULL, z INTEGER NOT NULL,\n"
    "  voxels INTEGER NOT NULL, overrides BLOB NOT NULL);"

    "CREATE TABLE players (name TEXT NOT NULL COLLATE NOCASE, key BLOB, role TEXT,\n"
    "  x REAL NOT NULL, y REAL NOT NULL, z REAL NOT NULL, yaw REAL NOT NULL, pitch REAL NOT NULL,\n"
    "  mode TEXT NOT NULL, last_seen INTEGER NOT NULL, tenure INTEGER NOT NULL DEFAULT 0);"

    "CREATE TABLE history (id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL,\n"
    "  player TEXT NOT NULL COLLATE NOCASE, action TEXT NOT NULL,\n"
    "  x0 INTEGER NOT NULL, y0 INTEGER NOT NULL, z0 INTEGER NOT NULL,\n"
    "  x1 INTEGER NOT NULL, y1 INTEGER NOT NULL, z1 INTEGER NOT NULL,\n"
    "  voxels INTEGER NOT NULL, material INTEGER, note TEXT, undone_by INTEGER,\n"
    "  tenure INTEGER NOT NULL DEFAULT 0);"

    "CREATE TABLE changes (x INTEGER NOT NULL, y INTEGER NOT NULL, z INTEGER NOT NULL,\n"
    "  edit INTEGER NOT NULL, replaced BLOB NOT NULL, placed BLOB NOT NULL);";

static const char land_table[] =
    "CREATE TABLE land (level INTEGER NOT NULL,\n"
    "  x INTEGER NOT NULL, y INTEGER NOT NULL, z INTEGER NOT NULL, data BLOB NOT NULL);";

static const char indexes[] =
    "CREATE UNIQUE INDEX chunks_by_place ON chunks (x, z, y);"
    "CREATE UNIQUE INDEX players_by_name ON players (name);"
    "CREATE INDEX history_to_undo ON history (player, tenure)\n"
    "  WHERE undone_by IS NULL AND action <> 'undo';"
    "CREATE INDEX history_undone ON history (undone_by) WHERE undone_by IS NOT NULL;"
    "CREATE INDEX changes_by_edit ON changes (edit);"
    "CREATE UNIQUE INDEX changes_by_place ON changes (x, z, y, edit);";

void schema_create(Database *db, int format)
{
    char header[96];
    snprintf(header, sizeof header, "PRAGMA application_id = %d; PRAGMA user_version = %d",
             SAVE_APPLICATION_ID, SAVE_FORMAT_FLAT);
    db_script(db, header);
    db_script(db, tables);
    if (format == SAVE_FORMAT_IMPORTED)
        db_script(db, land_table);
    db_script(db, indexes);
    if (format == SAVE_FORMAT_IMPORTED)
        db_script(db, "CREATE UNIQUE INDEX land_by_place ON land (level, x, z, y);"
                      "INSERT INTO world VALUES ('format', 3); PRAGMA user_version = 3");
    if (format == SAVE_FORMAT_WITH_W)
        format_add_w(db);
    format_read(db);
}

bool schema_check_tables(Database *db, Error *error)
{
    int64_t found = db_number(db, db_query(db,
                                           "SELECT count(*) FROM sqlite_schema WHERE type = 'table'"
                                           " AND name IN ('world', 'zones', 'players', ?2,"
                                           " ?1 || 'chunks', ?1 || 'history', ?1 || 'changes')",
                                           "tt", format_has_w(db) ? "all_" : "",
                                           format_is_imported(db) ? "land" : ""));
    return db_ok(db, error) && (found == TABLE_COUNT + format_is_imported(db) ||
                                error_set(error, "the save file is damaged (a table is missing)"));
}

void schema_write_chunk(Database *db, Chunk4 chunk, const Blob *overrides, int voxels)
{
    ChunkPos pos = chunk.pos;
    if (overrides)
        db_run(db,
               format_has_w(db)
                   ? "INSERT INTO all_chunks (x, y, z, voxels, overrides, w)"
                     " VALUES (?1, ?2, ?3, ?4, ?5, ?6)"
                     " ON CONFLICT (x, z, y, w) DO UPDATE SET voxels = ?4, overrides = ?5"
                   : "INSERT INTO chunks (x, y, z, voxels, overrides) VALUES (?1, ?2, ?3, ?4, ?5)"
                     " ON CONFLICT (x, z, y) DO UPDATE SET voxels = ?4, overrides = ?5",
               "iiiibi", pos.x, pos.y, pos.z, voxels, blob_bytes(overrides), chunk.w);
    else
        db_run(db,
               format_has_w(db) ? "DELETE FROM all_chunks WHERE x = ? AND y = ? AND z = ? AND w = ?"
                                : "DELETE FROM chunks WHERE x = ? AND y = ? AND z = ?",
               "iiii", pos.x, pos.y, pos.z, chunk.w);
}

bool schema_read_chunk(Query *row, Chunk4 *chunk)
{
    int32_t axes[4];
    for (int axis = 0; axis < 4; axis++)
        axes[axis] = (int32_t)CLAMP(sqlite3_column_int64(row, axis), WORLD_MIN_X - 1, WORLD_END_X);
    *chunk = (Chunk4){{axes[0], axes[1], axes[2], 0}, axes[3]};
    return chunk4_in_world(*chunk);
}

bool schema_damaged_chunk(Chunk4 chunk, Error *error)
{
    Voxel4 origin = voxel4_of((Slice){false, chunk.w}, chunk_origin(chunk.pos));
    return error_set(error, "the saved chunk %s (at %s) is damaged", chunk4_text(chunk).text,
                     voxel4_text(origin).text);
}
