// The client's copy of the world: the payloads it was sent, with its own unconfirmed edits on top.
//
// It belongs to the client, and to the thread that updates the client.
#pragma once

#include "common/bytes.h"
#include "common/chunk.h"
#include "common/movement.h"
#include "proto/messages.h"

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
LandProbe replica_land(Replica *replica);

typedef struct {
    double height; // metres
    Material material;
    int level;
} Ground;

// The top of the highest cell held in a column that is not air. False if there is none.
bool replica_ground(Replica *replica, int32_t x, int32_t z, Ground *ground);
// A hash of the held chunks' positions and cells.
uint64_t replica_digest(Replica *replica);
// Replaces the list with the held chunks.
void replica_list(const Replica *replica, ChunkList *chunks);

// The rest is for the client's core.

Replica *replica_create(void);
void replica_destroy(Replica *replica);

// Takes a LOAD, UNLOAD, PROMOTE, DEMOTE or DELTA. False if it is malformed, or would make the
// replica larger than any view can be.
bool replica_take(Replica *replica, const Message *message);

// The chunks of a message that are still to be taken. It points into the packet. All zeros is none.
typedef struct {
    MessageType type;
    Wire entries;
    ChunkPos previous;
} BatchReader;

// False unless the message is a LOAD, UNLOAD, PROMOTE or DEMOTE.
bool batch_reader_open(BatchReader *reader, const Message *message);

static inline bool batch_reader_has_more(const BatchReader *reader)
{
    return wire_has_more(&reader->entries);
}

// As replica_take, for one chunk.
bool replica_take_next(Replica *replica, BatchReader *reader);

// The chunks that come from now on are another slice's, whose revisions may be lower. Those held
// stay until they are replaced.
void replica_change_slice(Replica *replica);
// Unloads everything.
void replica_clear(Replica *replica);

// Shows an edit ahead of the server's answer.
void replica_predict(Replica *replica, uint32_t request, VoxelPos voxel, Material material);
// The prediction ends when its chunk reaches the revision: at once if that is zero, as for a
// refusal.
void replica_resolve(Replica *replica, uint32_t request, uint64_t revision);

size_t replica_chunks(const Replica *replica, int level);
size_t replica_bytes(const Replica *replica, int level);
