#include "client/core/peek.h"

#include "proto/codec.h"

typedef struct {
    bool used;
    Slice slice;
    ChunkPos pos;
} PeekSlot;

struct Peek {
    PeekSlot slots[PEEK_CORNERS][PEEK_LAYERS];
    uint8_t solids[PEEK_CORNERS][CHUNK_VOLUME];
    Codec *codec;
    Chunk decoded;
};

Peek *peek_create(void)
{
    Peek *peek = NEW(Peek);
    peek->codec = codec_create();
    return peek;
}

void peek_destroy(Peek *peek)
{
    if (peek)
        codec_destroy(peek->codec);
    free(peek);
}

bool peek_take(Peek *peek, const PeekedMessage *message)
{
    if (!codec_decode(peek->codec, message->payload, &peek->decoded))
        return false;
    int corner = peek_corner(message->pos), layer = peek_layer(message->slice);
    uint8_t *solids = peek->solids[corner];
    for (int i = 0; i < CHUNK_VOLUME; i++)
        solids[i] = (uint8_t)((solids[i] & ~(1 << layer)) |
                              material_is_solid(peek->decoded.material[i]) << layer);
    peek->slots[corner][layer] = (PeekSlot){true, message->slice, message->pos};
    return true;
}

const uint8_t *peek_solids(const Peek *peek, int corner)
{
    return peek->solids[corner];
}

uint8_t peek_known(const Peek *peek, Slice middle, ChunkPos pos)
{
    uint8_t known = 0;
    for (int offset = -PEEK_DEPTH; offset <= PEEK_DEPTH; offset++) {
        Slice slice = {middle.turned, middle.hidden + offset};
        const PeekSlot *slot = &peek->slots[peek_corner(pos)][peek_layer(slice)];
        if (slot->used && slice_equal(slot->slice, slice) && chunk_key(slot->pos) == chunk_key(pos))
            known = (uint8_t)(known | 1U << peek_layer(slice));
    }
    return known;
}

int peek_opening(const Peek *peek, Slice from, VoxelPos voxel, int direction)
{
    ChunkPos pos = chunk_of_voxel(voxel, 0);
    int open = peek_known(peek, from, pos) &
               ~peek->solids[peek_corner(pos)][cell_index_of_voxel(voxel, 0)];
    for (int metres = 1; metres <= PEEK_DEPTH; metres++)
        if (open >> peek_layer((Slice){from.turned, from.hidden + direction * metres}) & 1)
            return metres;
    return 0;
}
