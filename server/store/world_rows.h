// A world's settings as the save keeps them, in the tables `world` and `zones`. Failures stick to
// the database.
#pragma once

#include "server/store/savefile.h"

// "generated", "elevation" and "voxels".
extern const char *const import_kind_names[IMPORT_KIND_COUNT];

// The tables must be empty.
void world_rows_write(Database *db, const WorldSettings *world);
void world_rows_write_time_of_day(Database *db, double time_of_day);
bool world_rows_read(Database *db, WorldSettings *world, Error *error);

// False of a position that no spawn or player can have.
bool saved_position_is_sane(Point position);
