#include "server/store/player_rows.h"

#include "common/text.h"
#include "server/store/world_rows.h"

#include <math.h>
#include <string.h>

static const char *const mode_names[MOVE_MODE_COUNT] = {"walk", "fly", "ghost"};

static bool pose_is_sane(const PlayerRecord *player)
{
    return saved_position_is_sane(player->position) && isfinite(player->yaw) &&
           isfinite(player->pitch);
}

// The table is made when it is first needed, so a world that never leaves home never changes.
static void write_player_slice(Database *db, const PlayerRecord *player, double w)
{
    if (!slice_is_home(player->slice)) {
        db_run(db,
               "CREATE TABLE IF NOT EXISTS player_slices (\n"
               "  name TEXT PRIMARY KEY COLLATE NOCASE, w REAL NOT NULL,\n"
               "  turned INTEGER NOT NULL, last_seen INTEGER NOT NULL) WITHOUT ROWID",
               "");
        db_run(db, "REPLACE INTO player_slices (name, w, turned, last_seen) VALUES (?, ?, ?, ?)",
               "tdil", player->name, w, player->slice.turned, player->last_seen);
    } else if (db_has_table(db, "player_slices")) {
        db_run(db, "DELETE FROM player_slices WHERE name = ?", "t", player->name);
    }
}

void player_rows_read_slice(Database *db, PlayerRecord *player)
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

void player_rows_write(Database *db, const PlayerRecord *player)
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

Query *player_rows_query(Database *db)
{
    return db_query(db, "SELECT " PLAYER_COLUMNS " FROM players ORDER BY name", "");
}

bool player_rows_read(Query *row, PlayerRecord *player)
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
