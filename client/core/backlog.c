#include "client/core/backlog.h"

#include <string.h>

enum {
    STEP_CHUNKS = 32, // any other message counts as one
    MAX_BYTES = 4 * MIB,
};

typedef struct {
    size_t size;
    double arrived;
} Header;

void backlog_free(Backlog *backlog)
{
    ARRAY_FREE(&backlog->older);
    ARRAY_FREE(&backlog->newer);
    *backlog = (Backlog){0};
}

// An edit or a step along the hidden axis, which somebody is waiting to see.
static bool holds_a_change(Bytes packet)
{
    Wire wire = wire_reader(packet);
    for (Message message; message_read(&wire, &message);)
        if (message.type == MESSAGE_DELTA || message.type == MESSAGE_LAND_SLICE)
            return true;
    return false;
}

void backlog_add(Backlog *backlog, Bytes packet, double now)
{
    Buffer *buffer = backlog_is_empty(backlog) ? &backlog->older : &backlog->newer;
    buffer_append(buffer, &(Header){packet.size, now}, sizeof(Header));
    buffer_append(buffer, packet.data, packet.size);
    backlog->packets++;
    if (holds_a_change(packet))
        backlog->pressing = backlog->packets;
}

static Header oldest_header(const Backlog *backlog)
{
    Header header;
    memcpy(&header, backlog->older.items + backlog->start, sizeof header);
    return header;
}

static Bytes unread_messages(const Backlog *backlog)
{
    return (Bytes){backlog->older.items + backlog->start + sizeof(Header) + backlog->offset,
                   oldest_header(backlog).size - backlog->offset};
}

static void finish_packet(Backlog *backlog)
{
    backlog->start += sizeof(Header) + backlog->offset;
    backlog->offset = 0;
    backlog->packets--;
    backlog->pressing -= backlog->pressing > 0;
    if (backlog->start < backlog->older.count)
        return;
    Buffer spent = backlog->older;
    backlog->older = backlog->newer;
    backlog->newer = spent;
    backlog->newer.count = backlog->start = 0;
}

// A batch of chunks is only opened, and any other message is taken whole.
static bool begin_message(Backlog *backlog, RemoteState *remote, double now)
{
    Bytes unread = unread_messages(backlog);
    Wire wire = wire_reader(unread);
    Message message;
    if (!message_read(&wire, &message))
        return !wire.failed;
    Bytes whole = {unread.data, unread.size - wire.in.size};
    backlog->offset += whole.size;
    return batch_reader_open(&backlog->batch, &message) ||
           remote_state_take_packet(remote, whole, now);
}

bool backlog_step(Backlog *backlog, RemoteState *remote, double now)
{
    for (int taken = 0; taken < STEP_CHUNKS && !backlog_is_empty(backlog); taken++) {
        if (!(batch_reader_has_more(&backlog->batch)
                  ? replica_take_next(remote->replica, &backlog->batch)
                  : begin_message(backlog, remote, now)))
            return false;
        if (!batch_reader_has_more(&backlog->batch) && unread_messages(backlog).size == 0)
            finish_packet(backlog);
    }
    return true;
}

double backlog_delay(const Backlog *backlog, double now)
{
    return backlog_is_empty(backlog) ? 0 : now - oldest_header(backlog).arrived;
}

bool backlog_is_pressing(const Backlog *backlog, double now)
{
    return backlog->pressing > 0 ||
           backlog->older.count - backlog->start + backlog->newer.count > MAX_BYTES ||
           backlog_delay(backlog, now) > BACKLOG_PATIENCE_SECONDS;
}
