#include "server/savetool/row_checker.h"

#include "server/store/schema.h"

struct RowChecker {
    OverridesCodec *codec;
    Runs runs;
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
    free(checker);
}

// Zero if the blob is damaged.
static int count_voxels(RowChecker *checker, Query *row, int column)
{
    bool readable = overrides_unpack(checker->codec, db_column_bytes(row, column), &checker->runs);
    return readable ? runs_voxel_count(&checker->runs) : 0;
}

static bool chunk_is_sound(RowChecker *checker, Query *row, Error *error)
{
    ChunkPos pos;
    int voxels = count_voxels(checker, row, 4);
    return (schema_read_chunk_pos(row, &pos) && voxels > 0 &&
            voxels == sqlite3_column_int64(row, 3)) ||
           schema_damaged_chunk(pos, error);
}

static bool player_is_sound(RowChecker *checker, Query *row, Error *error)
{
    (void)checker;
    PlayerRecord player;
    return schema_read_player(row, &player) ||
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
    ChunkPos pos;
    int voxels = count_voxels(checker, row, 4);
    return (schema_read_chunk_pos(row, &pos) && voxels > 0 &&
            voxels == count_voxels(checker, row, 5)) ||
           error_set(error, "the history of edit %lld in chunk %d,%d,%d is damaged",
                     sqlite3_column_int64(row, 3), pos.x, pos.y, pos.z);
}

#define TABLE(name, columns, values, sound)                                                     \
    {                                                                                           \
        name, "SELECT count(*) FROM " name,                                                     \
            "SELECT " columns ", rowid FROM " name " WHERE rowid >= ? ORDER BY rowid",          \
            "INSERT OR IGNORE INTO " name " (" columns ", rowid) VALUES (" values ", ?)", sound \
    }

const Table world_tables[TABLES_WITH_ROWS] = {
    TABLE("chunks", "x, y, z, voxels, overrides", "?, ?, ?, ?, ?", chunk_is_sound),
    TABLE("players", PLAYER_COLUMNS, "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?", player_is_sound),
    TABLE("history",
          "time, player, action, x0, y0, z0, x1, y1, z1, voxels, material, note, undone_by, tenure",
          "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?", edit_is_sound),
    TABLE("changes", "x, y, z, edit, replaced, placed", "?, ?, ?, ?, ?, ?", change_is_sound),
};
