// The save's blobs: as they are, and as the contents of a sound frame, to get past its checksum.
#include "server/store/overrides.h"
#include "tests/fuzz/fuzz.h"

#include <zstd.h>

static OverridesCodec *codec;
static ZSTD_CCtx *compressor;
static Chunk chunk;
static Runs runs;
static Buffer frame;

void fuzz_start(void)
{
    codec = overrides_codec_create();
    compressor = ZSTD_createCCtx();
    ZSTD_CCtx_setParameter(compressor, ZSTD_c_checksumFlag, 1);

    ARRAY_PUSH(&runs, (Run){3, 40, MATERIAL_BRICK});
    ARRAY_PUSH(&runs, (Run){CHUNK_VOLUME - 2, 2, MATERIAL_AIR});
    Blob *blob = overrides_pack(codec, &runs);
    fuzz_add_seed(blob_bytes(blob));
    uint8_t records[64];
    fuzz_add_seed(
        (Bytes){records, ZSTD_decompress(records, sizeof records, blob->data, blob->size)});
    blob_release(blob);
}

static void read_blob(Bytes blob)
{
    if (!overrides_unpack(codec, blob, &runs))
        return;
    int end = 0;
    ARRAY_EACH (run, &runs) {
        FUZZ_REQUIRE(run->start >= end && run->length > 0);
        end = run->start + run->length;
    }
    FUZZ_REQUIRE(end <= CHUNK_VOLUME && overrides_apply(codec, blob, &chunk));
}

void fuzz_one(Bytes input)
{
    read_blob(input);
    ARRAY_RESERVE(&frame, ZSTD_compressBound(input.size));
    frame.count = ZSTD_compress2(compressor, frame.items, frame.capacity, input.data, input.size);
    read_blob(buffer_bytes(&frame));
}
