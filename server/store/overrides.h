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

// Looks only at the framing, which costs next to nothing and misses damage within.
bool overrides_seem_whole(Bytes blob);

// The steps beneath encoding and applying, for code that wants the voxels themselves.

// Voxels of one material that follow one another in cell_index() order.
typedef struct {
    uint16_t start, length;
    Material material;
} Run;

// In rising order, and none overlaps another.
typedef ARRAY(Run) Runs;

// Replaces `runs` with the voxels of `to` that differ from those of `from`.
void runs_between(const Chunk *from, const Chunk *to, Runs *runs);
void runs_apply(const Runs *runs, Chunk *chunk);
int runs_voxel_count(const Runs *runs);

// NULL if there are no runs. The caller releases it.
Blob *overrides_pack(OverridesCodec *codec, const Runs *runs);
// Replaces `runs` with a blob's. Safe on any bytes; false if they are damaged.
bool overrides_unpack(OverridesCodec *codec, Bytes blob, Runs *runs);
