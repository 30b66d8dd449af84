// The blob that holds one level-0 chunk's edits: the voxels that differ from the generated land.
// docs/save-format.md gives the format.
#pragma once

#include "common/bytes.h"
#include "common/chunk.h"

// One thread's compression state. Its creator destroys it.
typedef struct OverridesCodec OverridesCodec;

OverridesCodec *overrides_codec_create(void);
void overrides_codec_destroy(OverridesCodec *codec);

// The voxels in which `edited` differs from `generated`, or NULL if there are none. The caller
// releases it.
Blob *overrides_encode(OverridesCodec *codec, const Chunk *generated, const Chunk *edited);
// Writes a blob's voxels into a chunk. Safe on any bytes; on false the chunk is unchanged.
bool overrides_apply(OverridesCodec *codec, Bytes blob, Chunk *chunk);
