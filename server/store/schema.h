// The tables of save format 1, and the rows that hold a world's settings and its players.
// Failures stick to the database.
#pragma once

#include "server/store/savefile.h"
#include "server/store/store.h"

// Makes an empty database a world with no rows.
void schema_create(Database *db);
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

// NULL overrides delete the chunk's row.
void schema_write_chunk(Database *db, ChunkPos pos, const Blob *overrides, int voxels);
// The position in a row's first three columns. False unless it is a chunk of the world.
bool schema_read_chunk_pos(Query *row, ChunkPos *pos);
// Words the fault of a chunk whose blob cannot be read, and returns false.
bool schema_damaged_chunk(ChunkPos pos, Error *error);
