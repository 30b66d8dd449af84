// The tables of a world, and the rows that hold a world's settings and its players.
// Failures stick to the database.
#pragma once

#include "server/store/savefile.h"
#include "server/store/store.h"

// Makes an empty database a world of that format, with no rows.
void schema_create(Database *db, int format);
bool schema_check_tables(Database *db, Error *error);

void schema_write_world(Database *db, const WorldSettings *world);
void schema_write_time_of_day(Database *db, double time_of_day);
bool schema_read_world(Database *db, WorldSettings *world, Error *error);

#define PLAYER_COLUMNS "name, key, role, x, y, z, yaw, pitch, mode, last_seen, tenure"

void schema_write_player(Database *db, const PlayerRecord *player);
// Starts a query of all players, by name.
Query *schema_query_players(Database *db);
// False if the row's values are not a player's.
bool schema_read_player(Query *row, PlayerRecord *player);
// Moves a player who was just read into the slice that they left from, if that was not home.
void schema_read_player_slice(Database *db, PlayerRecord *player);

// NULL overrides delete the chunk's row.
void schema_write_chunk(Database *db, Chunk4 chunk, const Blob *overrides, int voxels);
// The x, y, z and w in a row's first four columns. False unless it is a chunk of the world.
bool schema_read_chunk(Query *row, Chunk4 *chunk);
// Words the fault of a chunk whose blob cannot be read, and returns false.
bool schema_damaged_chunk(Chunk4 chunk, Error *error);
