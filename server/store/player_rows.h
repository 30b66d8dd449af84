// Players as the save keeps them, in the tables `players` and `player_slices`. Failures stick to
// the database.
#pragma once

#include "server/store/database.h"
#include "server/store/store.h"

#define PLAYER_COLUMNS "name, key, role, x, y, z, yaw, pitch, mode, last_seen, tenure"

// Adds or replaces the rows of that name.
void player_rows_write(Database *db, const PlayerRecord *player);
// Starts a query of all players, by name.
Query *player_rows_query(Database *db);
// False if the row's values are not a player's.
bool player_rows_read(Query *row, PlayerRecord *player);
// Moves a player who was just read into the slice that they left from, if that was not home.
void player_rows_read_slice(Database *db, PlayerRecord *player);
