#include "server/store/schema.h"

#include "common/text.h"
#include "server/store/formats.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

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

static const char *const mode_names[MOVE_MODE_COUNT] = {"walk", "fly", "ghost"};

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

void schema_write_time_of_day(Database *db, double time_of_day)
{
    db_run(db, "REPLACE INTO world (key, value) VALUES ('time_of_day', ?)", "d", time_of_day);
}

void schema_write_world(Database *db, const WorldSettings *world)
{
    Point spawn = world->spawn.position;
    db_run(db,
           "INSERT INTO world VALUES ('seed', ?), ('generator', ?), ('created', ?),"
           " ('spawn_x', ?), ('spawn_y', ?), ('spawn_z', ?), ('spawn_yaw', ?), ('id', ?)",
           "lilddddl", world->land.seed, world->land.version, world->created, spawn.x, spawn.y,
           spawn.z, (double)world->spawn.yaw, world->id);
    schema_write_time_of_day(db, world->time_of_day);
    if (world->import.kind != IMPORT_NONE)
        parcels_write_desc(db, &world->import);
    for (int i = 0; i < world->land.zone_count; i++) {
        KeepOutZone zone = world->land.zones[i];
        db_run(db, "INSERT INTO zones VALUES (?, ?, ?, ?)", "tiii", i == 0 ? "spawn" : "", zone.x,
               zone.z, zone.radius);
    }
}

static bool position_is_sane(Point position)
{
    return fabs(position.x) <= WORLD_END_X && fabs(position.y) <= 2 * MOVE_CEILING &&
           fabs(position.z) <= WORLD_END_Z;
}

// False unless the key is there, with a whole number.
static bool read_integer(Database *db, const char *key, int64_t *value)
{
    Query *row = db_query(db, "SELECT value FROM world WHERE key = ? AND typeof(value) = 'integer'",
                          "t", key);
    bool found = db_row(db, row);
    *value = found ? sqlite3_column_int64(row, 0) : 0;
    db_finish(row);
    return found;
}

// Not a number if the key is missing.
static double read_real(Database *db, const char *key)
{
    Query *row = db_query(db, "SELECT value FROM world WHERE key = ?", "t", key);
    double value = db_row(db, row) ? sqlite3_column_double(row, 0) : NAN;
    db_finish(row);
    return value;
}

static bool read_settings(Database *db, WorldSettings *world)
{
    int64_t version;
    if (!read_integer(db, "seed", &world->land.seed) || !read_integer(db, "generator", &version) ||
        !read_integer(db, "created", &world->created) || !read_integer(db, "id", &world->id))
        return false;
    world->land.version = (int)CLAMP(version, 0, INT32_MAX);
    world->spawn.position =
        (Point){read_real(db, "spawn_x"), read_real(db, "spawn_y"), read_real(db, "spawn_z")};
    world->spawn.yaw = (float)read_real(db, "spawn_yaw");
    double time_of_day = read_real(db, "time_of_day");
    world->time_of_day = time_of_day >= 0 && time_of_day < 1 ? time_of_day : SAVE_MORNING;
    return position_is_sane(world->spawn.position) && isfinite(world->spawn.yaw);
}

static bool read_zones(Database *db, GeneratorDesc *land)
{
    Query *row = db_query(db, "SELECT x, z, radius FROM zones ORDER BY rowid", "");
    while (db_row(db, row)) {
        KeepOutZone zone = {sqlite3_column_int(row, 0), sqlite3_column_int(row, 1),
                            sqlite3_column_int(row, 2)};
        if (land->zone_count == GENERATOR_MAX_ZONES || zone.radius < 0 ||
            zone.radius > WORLD_END_X || !position_is_sane((Point){zone.x, 0, zone.z})) {
            db_finish(row);
            return false;
        }
        land->zones[land->zone_count++] = zone;
    }
    return true;
}

bool schema_read_world(Database *db, WorldSettings *world, Error *error)
{
    *world = (WorldSettings){0};
    if (format_is_imported(db) && !parcels_read_desc(db, &world->import, error))
        return false;
    bool valid = read_settings(db, world) && read_zones(db, &world->land);
    return db_ok(db, error) &&
           (valid || error_set(error, "the save file is damaged (the world's settings are "
                                      "missing or invalid)"));
}

static bool pose_is_sane(const PlayerRecord *player)
{
    return position_is_sane(player->position) && isfinite(player->yaw) && isfinite(player->pitch);
}

// The table is made when it is first needed, so a world that never leaves home never changes.
static void write_player_slice(Database *db, const PlayerRecord *player, double w)
{
    if (!slice_is_home(player->slice)) {
        db_script(db, "CREATE TABLE IF NOT EXISTS player_slices (\n"
                      "  name TEXT PRIMARY KEY COLLATE NOCASE, w REAL NOT NULL,\n"
                      "  turned INTEGER NOT NULL, last_seen INTEGER NOT NULL) WITHOUT ROWID");
        db_run(db, "REPLACE INTO player_slices (name, w, turned, last_seen) VALUES (?, ?, ?, ?)",
               "tdil", player->name, w, player->slice.turned, player->last_seen);
    } else if (db_has_table(db, "player_slices")) {
        db_run(db, "DELETE FROM player_slices WHERE name = ?", "t", player->name);
    }
}

void schema_read_player_slice(Database *db, PlayerRecord *player)
{
    if (!db_has_table(db, "player_slices"))
        return;
    // A server that does not know of w may have seen the player since, and left this row behind.
    Query *row =
        db_query(db, "SELECT w, turned FROM player_slices WHERE name = ? AND last_seen = ?", "tl",
                 player->name, player->last_seen);
    if (!db_row(db, row))
        return;
    Point at = player->position;
    Point4 place = {at.x, at.y, at.z, sqlite3_column_double(row, 0)};
    bool turned = sqlite3_column_int(row, 1);
    db_finish(row);
    if (fabs(place.w) <= WORLD_END_W && slice_in_world(point4_slice(place, turned))) {
        player->slice = point4_slice(place, turned);
        player->position = point4_local(place, turned);
    }
}

void schema_write_player(Database *db, const PlayerRecord *player)
{
    // A value that SQLite refuses would fail every commit from here on.
    if (!pose_is_sane(player))
        return;
    Point4 place = point4_of(player->slice, player->position);
    Bytes key = {player->key, player->claimed ? PLAYER_KEY_SIZE : 0};
    const char *role = player->role == PLAYER_DEFAULT_ROLE ? NULL : role_names[player->role];
    db_run(db,
           // An update keeps the columns that a later version may have added.
           "INSERT INTO players (" PLAYER_COLUMNS ")"
           " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11) ON CONFLICT (name) DO UPDATE"
           " SET (" PLAYER_COLUMNS ") = (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)",
           "tbtdddddtli", player->name, key, role, place.x, place.y, place.z, (double)player->yaw,
           (double)player->pitch, mode_names[player->mode], player->last_seen, player->tenure);
    write_player_slice(db, player, place.w);
}

Query *schema_query_players(Database *db)
{
    return db_query(db, "SELECT " PLAYER_COLUMNS " FROM players ORDER BY name", "");
}

bool schema_read_player(Query *row, PlayerRecord *player)
{
    *player = (PlayerRecord){
        .role = PLAYER_DEFAULT_ROLE,
        .position = {sqlite3_column_double(row, 3), sqlite3_column_double(row, 4),
                     sqlite3_column_double(row, 5)},
        .yaw = (float)sqlite3_column_double(row, 6),
        .pitch = (float)sqlite3_column_double(row, 7),
        .last_seen = sqlite3_column_int64(row, 9),
        .tenure = (int)CLAMP(sqlite3_column_int64(row, 10), 0, INT32_MAX / 2),
    };
    text_copy(player->name, sizeof player->name, db_column_text(row, 0));
    for (MoveMode mode = 0; mode < MOVE_MODE_COUNT; mode++) {
        if (strcmp(db_column_text(row, 8), mode_names[mode]) == 0)
            player->mode = mode;
    }

    Bytes key = db_column_bytes(row, 1);
    player->claimed = key.size == PLAYER_KEY_SIZE;
    if (player->claimed)
        memcpy(player->key, key.data, PLAYER_KEY_SIZE);

    Role role;
    const char *role_name = db_column_text(row, 2);
    if (role_from_name(role_name, &role))
        player->role = (int)role;
    else if (*role_name)
        return false;

    Error ignored;
    return player_name_check(db_column_text(row, 0), &ignored) &&
           (player->claimed || key.size == 0) && pose_is_sane(player);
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
