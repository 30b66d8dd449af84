// The imported land of save format 3, as parcels in the table `land`. Failures stick to the
// database.
#pragma once

#include "server/land/imported.h"
#include "server/store/database.h"

// Both replace the buffer's contents, and any thread may call them. Unpacking is safe on any bytes.
void parcel_pack(Bytes content, Buffer *packed);
bool parcel_unpack(Bytes packed, Buffer *content);
// An ImportDesc's digest is the sum of these, so the order of writing does not matter.
uint64_t parcel_digest(ChunkPos pos, Bytes content);

// A connection that any thread may use for parcels. Its creator destroys it.
typedef struct Parcels Parcels;

// It takes the database over.
Parcels *parcels_create(Database db);
// A connection of its own to the file that `db` has open.
Parcels *parcels_open_beside(const Database *db, Error *error);
void parcels_destroy(Parcels *parcels);
ParcelSource parcels_source(Parcels *parcels);
// How often such a source has failed the calling thread, and so shown sea in place of the land.
unsigned parcels_failures(void);
// Keeps other threads off the connection, until the unlock.
Database *parcels_lock(Parcels *parcels);
void parcels_unlock(Parcels *parcels);

// For one thread, which has a connection already. It logs nothing.
ParcelSource parcels_source_of(Database *db);

// The base land of whichever kind the description names.
BaseLand *parcels_base_land(const ImportDesc *desc, int64_t seed, ParcelSource source,
                            Error *error);
