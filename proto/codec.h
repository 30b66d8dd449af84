// Chunks as payloads: columns of spans, predicted from their neighbours, then zstd.
// docs/protocol.md gives the format. A payload is independent of its position and level.
#pragma once

#include "common/bytes.h"
#include "common/chunk.h"

enum {
    PAYLOAD_MAX_SIZE = 192 * KIB,
};

// One thread's compression state. Its creator destroys it.
typedef struct Codec Codec;

Codec *codec_create(void);
void codec_destroy(Codec *codec);

// Equal chunks give equal payloads. The caller releases the result.
Blob *codec_encode(Codec *codec, const Chunk *chunk);
// Safe on any bytes. On false the chunk is all air.
bool codec_decode(Codec *codec, Bytes payload, Chunk *chunk);

// The payload of a chunk that is all one material. The caller releases it.
Blob *payload_of_material(Material material);
// True for such a payload, which most are; there is then no need to decode it.
bool payload_is_uniform(Bytes payload, Material *material);
