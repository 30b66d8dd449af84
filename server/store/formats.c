#include "server/store/formats.h"

// They last as long as the connection, and leave the file as it is.
static const char stand_ins[] =
    "CREATE TEMP VIEW IF NOT EXISTS all_chunks AS SELECT *, 0 AS w, rowid AS rowid FROM chunks;"
    "CREATE TEMP VIEW IF NOT EXISTS all_changes AS SELECT *, 0 AS w, rowid AS rowid FROM changes;"
    "CREATE TEMP VIEW IF NOT EXISTS all_history AS"
    " SELECT *, 0 AS w0, 0 AS w1, 0 AS voxels_away, rowid AS rowid FROM history;";

static const char drop_stand_ins[] = "DROP VIEW IF EXISTS temp.all_chunks;"
                                     "DROP VIEW IF EXISTS temp.all_changes;"
                                     "DROP VIEW IF EXISTS temp.all_history;";

// No row is rewritten, and each table stays on its page, where salvage looks for it.
static const char migration[] =
    // Views that people have added must go on naming the old tables, and so go on seeing w = 0.
    "PRAGMA legacy_alter_table = ON;"
    "ALTER TABLE chunks RENAME TO all_chunks;"
    "ALTER TABLE history RENAME TO all_history;"
    "ALTER TABLE changes RENAME TO all_changes;"

    "ALTER TABLE all_chunks ADD w INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE all_changes ADD w INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE all_history ADD w0 INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE all_history ADD w1 INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE all_history ADD voxels_away INTEGER NOT NULL DEFAULT 0;"

    "DROP INDEX chunks_by_place;"
    "DROP INDEX changes_by_place;"
    "CREATE UNIQUE INDEX chunks_by_place ON all_chunks (x, z, y, w);"
    "CREATE UNIQUE INDEX changes_by_place ON all_changes (x, z, y, w, edit);"

    "CREATE VIEW chunks AS SELECT x, y, z, voxels, overrides FROM all_chunks WHERE w = 0;"
    "CREATE VIEW changes AS SELECT x, y, z, edit, replaced, placed FROM all_changes WHERE w = 0;"
    "CREATE VIEW history AS SELECT id, time, player, action, x0, y0, z0, x1, y1, z1,\n"
    "  voxels - voxels_away AS voxels, material, note, undone_by, tenure FROM all_history\n"
    "  WHERE voxels > voxels_away OR (w0 = 0 AND w1 = 0);"

    "REPLACE INTO world VALUES ('format', 2);"
    "PRAGMA user_version = 2;";

void format_read(Database *db)
{
    db->version = (int)db_number(db, db_query(db, "PRAGMA user_version", ""));
    db_script(db, format_has_w(db) ? drop_stand_ins : stand_ins);
}

void format_add_w(Database *db)
{
    db_script(db, drop_stand_ins);
    db_script(db, migration);
    db->version = SAVE_FORMAT_WITH_W;
}

int format_noted(Database *db)
{
    int64_t noted = db_number(db, db_query(db, "SELECT value FROM world WHERE key = 'format'", ""));
    return (int)CLAMP(noted, SAVE_FORMAT_FLAT, INT32_MAX);
}
