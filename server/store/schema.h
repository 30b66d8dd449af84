// The tables of a world, and the rows that hold its edited chunks.
// Failures stick to the database.
#pragma once

#include "server/store/savefile.h"
#include "server/store/store.h"

// Makes an empty database a world of that format, with no rows.
void schema_create(Database *db, int format);
bool schema_check_tables(Database *db, Error *error);

// NULL overrides delete the chunk's row.
void schema_write_chunk(Database *db, Chunk4 chunk, const Blob *overrides, int voxels);
// The x, y, z and w in a row's first four columns. False unless it is a chunk of the world.
bool schema_read_chunk(Query *row, Chunk4 *chunk);
// Words the fault of a chunk whose blob cannot be read, and returns false.
bool schema_damaged_chunk(Chunk4 chunk, Error *error);
