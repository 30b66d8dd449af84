// The client's copy of the world: the payloads it was sent, with its own unconfirmed edits on top.
//
// It belongs to the client, and to the thread that updates the client.
#pragma once

#include "common/bytes.h"
#include "common/chunk.h"
#include "common/movement.h"

typedef struct Replica Replica;

// Payloads are borrowed: retain one to keep it or to hand it to a worker. Decode it with
// proto/codec.h, and expect that to fail if the server is hostile.
typedef struct {
    // A new chunk, or new contents for one that is held. Only level 0 can be near.
    void (*load)(void *context, ChunkPos pos, Blob *payload, bool near);
    void (*unload)(void *context, ChunkPos pos);
    // A held level-0 chunk was promoted to the near band, or demoted from it.
    void (*band)(void *context, ChunkPos pos, bool near);
    // Some voxels of a held level-0 chunk changed. The payload has the changes in it.
    void (*edit)(void *context, ChunkPos pos, Blob *payload, const VoxelChange *changes,
                 size_t count);
    void *context;
} ReplicaListener;

// Set it before the client's first update. All zeros removes it.
void replica_listen(Replica *replica, ReplicaListener listener);

// The finest cell held at a voxel. False if there is none.
bool replica_cell(Replica *replica, VoxelPos voxel, Cell *cell, int *level);
// The level-0 voxels, for movement and aiming.
Land replica_land(Replica *replica);
