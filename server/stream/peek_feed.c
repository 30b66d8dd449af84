#include "server/stream/peek_feed.h"

#include "proto/messages.h"
#include "proto/peek.h"

#define LOOK_SECONDS 0.1 // between two searches for what is missing or edited

// Bytes. A whole peek at natural land is a small part of the reserve.
static const Rate byte_rate = {128 * KIB, 256 * KIB};

typedef struct {
    bool used;
    ChunkPos pos;
    uint64_t revision; // as it was sent
    Order *order;      // until it is sent
} PeekSlot;

struct PeekLayer {
    WorldSlice *slice; // a reference, or NULL
    PeekSlot slots[PEEK_CORNERS];
};

static void clear_layer(PeekLayer *layer)
{
    for (int corner = 0; corner < PEEK_CORNERS; corner++)
        order_release(layer->slots[corner].order);
    world_release_slice(layer->slice);
    *layer = (PeekLayer){0};
}

void peek_feed_stop(PeekFeed *feed)
{
    for (int i = 0; feed->layers && i < PEEK_LAYERS; i++)
        clear_layer(&feed->layers[i]);
    free(feed->layers);
    feed->layers = NULL;
}

void peek_feed_start(PeekFeed *feed, World *world)
{
    peek_feed_stop(feed);
    feed->world = world;
    feed->layers = NEW_ARRAY(PeekLayer, PEEK_LAYERS);
}

static void order_slice(PeekFeed *feed, Slice slice, Point eye)
{
    PeekLayer *layer = &feed->layers[peek_layer(slice)];
    if (!layer->slice || !slice_equal(world_slice_place(layer->slice), slice)) {
        clear_layer(layer);
        layer->slice = world_open_slice(feed->world, slice);
    }
    for (int corner = 0; corner < PEEK_CORNERS; corner++) {
        PeekSlot *slot = &layer->slots[corner];
        ChunkPos pos = peek_chunk(eye, corner);
        if (!chunk_in_world(pos))
            continue;
        bool placed = slot->used && chunk_key(slot->pos) == chunk_key(pos);
        if (placed && (slot->order || slot->revision == world_revision(layer->slice, pos)))
            continue;
        order_release(slot->order);
        *slot = (PeekSlot){true, pos, 0, world_order(layer->slice, pos, true)};
    }
}

static void write_layer(PeekFeed *feed, PeekLayer *layer, double now, Buffer *packet, size_t limit)
{
    for (PeekSlot *slot = layer->slots; slot < layer->slots + PEEK_CORNERS; slot++) {
        const Encoded *chunk = slot->order ? order_result(slot->order) : NULL;
        if (!chunk || packet->count >= limit || bucket_level(&feed->allowance, byte_rate, now) <= 0)
            continue;
        size_t start = packet->count;
        PeekedMessage peeked = {world_slice_place(layer->slice), slot->pos,
                                blob_bytes(chunk->payload)};
        message_write(packet, &(Message){MESSAGE_PEEKED, .peeked = peeked});
        bucket_spend(&feed->allowance, byte_rate, (double)(packet->count - start), now);
        slot->revision = chunk->revision;
        order_release(slot->order);
        slot->order = NULL;
    }
}

void peek_feed_pump(PeekFeed *feed, Slice slice, Point eye, double now, Buffer *packet,
                    size_t limit)
{
    if (peek_feed_idle(feed))
        return;
    bool looks = now >= feed->next_look;
    if (looks)
        feed->next_look = now + LOOK_SECONDS;
    for (int offset = -PEEK_DEPTH; offset <= PEEK_DEPTH; offset++) {
        Slice beside = {slice.turned, slice.hidden + offset};
        if (looks && slice_in_world(beside))
            order_slice(feed, beside, eye);
        write_layer(feed, &feed->layers[peek_layer(beside)], now, packet, limit);
    }
}
