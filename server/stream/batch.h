// Gathers chunks of one level into the messages of the terrain channel that list them.
#pragma once

#include "proto/messages.h"

// Its creator fills in the first two fields, and ends with batch_flush.
typedef struct {
    Buffer *packet;
    MessageType type;
    Buffer entries;
    ChunkPos previous;
    int count;
} ChunkBatch;

// Returns a writer for the rest of the entry.
Wire batch_add(ChunkBatch *batch, ChunkPos pos);
// True while the packet would stay under so many bytes.
bool batch_has_room(const ChunkBatch *batch, size_t limit);
void batch_flush(ChunkBatch *batch);

// Writes chunks from the list, level by level, and leaves in it those that do not fit.
void batch_write_list(Buffer *packet, size_t limit, MessageType type, ChunkList *list);
