#include "server/stream/batch.h"

enum {
    BATCH_CHUNKS = 1024,    // in one message
    BATCH_BYTES = 12 * KIB, // that it is first given room for
    KEPT_CAPACITY = 256,    // longer lists are freed after use: most clients are at rest
};

void batch_flush(ChunkBatch *batch)
{
    BatchMessage contents = {(uint8_t)batch->previous.level, buffer_bytes(&batch->entries)};
    if (batch->count > 0)
        message_write(batch->packet, &(Message){batch->type, .batch = contents});
    ARRAY_FREE(&batch->entries);
    batch->count = 0;
}

Wire batch_add(ChunkBatch *batch, ChunkPos pos)
{
    if (batch->count == 0 || batch->count == BATCH_CHUNKS || batch->previous.level != pos.level) {
        batch_flush(batch);
        batch->previous = (ChunkPos){.level = pos.level};
        ARRAY_RESERVE(&batch->entries, BATCH_BYTES);
    }
    batch->count++;
    Wire wire = wire_writer(&batch->entries);
    wire_chunk_pos(&wire, &batch->previous, &pos);
    return wire;
}

bool batch_has_room(const ChunkBatch *batch, size_t limit)
{
    return batch->packet->count + batch->entries.count < limit;
}

void batch_write_list(Buffer *packet, size_t limit, MessageType type, ChunkList *list)
{
    ChunkBatch batch = {.packet = packet, .type = type};
    for (int level = 0; level < LEVEL_COUNT && list->count > 0; level++) {
        size_t kept = 0;
        ARRAY_EACH (pos, list) {
            if (pos->level == level && batch_has_room(&batch, limit))
                batch_add(&batch, *pos);
            else
                list->items[kept++] = *pos;
        }
        list->count = kept;
    }
    batch_flush(&batch);
    if (list->count == 0 && list->capacity > KEPT_CAPACITY)
        ARRAY_FREE(list);
}
