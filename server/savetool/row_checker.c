#include "server/savetool/row_checker.h"

#include "server/store/player_rows.h"
#include "server/store/schema.h"

struct RowChecker {
    OverridesCodec *codec;
    Runs runs;
    Buffer parcel;
};

RowChecker *row_checker_create(void)
{
    RowChecker *checker = NEW(RowChecker);
    checker->codec = overrides_codec_create();
    return checker;
}

void row_checker_destroy(RowChecker *checker)
{
    overrides_codec_destroy(checker->codec);
    ARRAY_FREE(&checker->runs);
    ARRAY_FREE(&checker->parcel);
    free(checker);
}

// Zero if the blob is damaged.
static int count_voxels(RowChecker *checker, Query *row, int column)
{
    bool readable = overrides_unpack(checker->codec, db_column_bytes(row, column), &checker->runs);
    return readable ? runs_voxel_count(&checker->runs) : 0;
}

static bool parcel_is_sound(RowChecker *checker, Query *row, Error *error)
{
    return parcel_unpack(db_column_bytes(row, 4), &checker->parcel) ||
           error_set(error, "the land's parcel %d,%d,%d of level %d is damaged",
                     sqlite3_column_int(row, 1), sqlite3_column_int(row, 2),
                     sqlite3_column_int(row, 3), sqlite3_column_int(row, 0));
}

static bool chunk_is_sound(RowChecker *checker, Query *row, Error *error)
{
    Chunk4 chunk;
    int voxels = count_voxels(checker, row, 5);
    return (schema_read_chunk(row, &chunk) && voxels > 0 &&
            voxels == sqlite3_column_int64(row, 4)) ||
           schema_damaged_chunk(chunk, error);
}

static bool player_is_sound(RowChecker *checker, Query *row, Error *error)
{
    (void)checker;
    PlayerRecord player;
    return player_rows_read(row, &player) ||
           error_set(error, "the record of player '%s' is damaged", player.name);
}

static bool edit_is_sound(RowChecker *checker, Query *row, Error *error)
{
    (void)checker;
    bool typed = sqlite3_column_type(row, 0) == SQLITE_INTEGER &&
                 sqlite3_column_type(row, 1) == SQLITE_TEXT &&
                 sqlite3_column_type(row, 2) == SQLITE_TEXT;
    return typed || error_set(error, "edit %lld in the history is damaged",
                              sqlite3_column_int64(row, sqlite3_column_count(row) - 1));
}

static bool change_is_sound(RowChecker *checker, Query *row, Error *error)
{
    Chunk4 chunk;
    int voxels = count_voxels(checker, row, 5);
    return (schema_read_chunk(row, &chunk) && voxels > 0 &&
            voxels == count_voxels(checker, row, 6)) ||
           error_set(error, "the history of edit %lld in chunk %s is damaged",
                     sqlite3_column_int64(row, 4), chunk4_text(chunk).text);
}

#define INSERT(table, columns, values) \
    "INSERT OR IGNORE INTO " table " (" columns ", rowid) VALUES (" values ", ?)"
// `table` and `columns` are those of format 2.
#define TABLE(name, table, columns, values, flat_insert, sound)                         \
    {                                                                                   \
        name, "SELECT count(*) FROM " table,                                            \
            "SELECT " columns ", rowid FROM " table " WHERE rowid >= ? ORDER BY rowid", \
            INSERT(table, columns, values), flat_insert, sound                          \
    }

#define LAND_COLUMNS "level, x, y, z, data"
#define PLAYER_VALUES "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?"
#define HISTORY_COLUMNS \
    "time, player, action, x0, y0, z0, x1, y1, z1, voxels, material, note, undone_by, tenure"
#define HISTORY_VALUES "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?"

const Table world_tables[TABLES_WITH_ROWS] = {
    TABLE("land", "land", LAND_COLUMNS, "?, ?, ?, ?, ?",
          INSERT("land", LAND_COLUMNS, "?, ?, ?, ?, ?"), parcel_is_sound),
    TABLE("chunks", "all_chunks", "x, y, z, w, voxels, overrides", "?, ?, ?, ?, ?, ?",
          INSERT("chunks", "x, y, z, voxels, overrides", "?, ?, ?, ?5, ?"), chunk_is_sound),
    TABLE("players", "players", PLAYER_COLUMNS, PLAYER_VALUES,
          INSERT("players", PLAYER_COLUMNS, PLAYER_VALUES), player_is_sound),
    TABLE("history", "all_history", HISTORY_COLUMNS ", w0, w1, voxels_away",
          HISTORY_VALUES ", ?, ?, ?",
          "INSERT OR IGNORE INTO history (" HISTORY_COLUMNS ", rowid) VALUES (" HISTORY_VALUES
          ", ?18)",
          edit_is_sound),
    TABLE("changes", "all_changes", "x, y, z, w, edit, replaced, placed", "?, ?, ?, ?, ?, ?, ?",
          INSERT("changes", "x, y, z, edit, replaced, placed", "?, ?, ?, ?5, ?, ?"),
          change_is_sound),
};
