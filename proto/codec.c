#include "proto/codec.h"

#include "proto/columns.h"

#include <zstd.h>

// A payload's first byte.
enum {
    PAYLOAD_UNIFORM,
    PAYLOAD_COLUMNS,
};

enum {
    COMPRESSION_LEVEL = 1,
    UNIFORM_SIZE = 2,
};

_Static_assert(ZSTD_COMPRESSBOUND(COLUMNS_MAX_SIZE) + KIB < PAYLOAD_MAX_SIZE, "any chunk must fit");

// The contexts are made on first use: most codecs only ever go one way.
struct Codec {
    ZSTD_CCtx *compressor;
    ZSTD_DCtx *decompressor;
    Buffer sections[SECTION_COUNT];
    Buffer scratch;
};

Codec *codec_create(void)
{
    return NEW(Codec);
}

void codec_destroy(Codec *codec)
{
    if (!codec)
        return;
    ZSTD_freeCCtx(codec->compressor);
    ZSTD_freeDCtx(codec->decompressor);
    for (int section = 0; section < SECTION_COUNT; section++)
        ARRAY_FREE(&codec->sections[section]);
    ARRAY_FREE(&codec->scratch);
    free(codec);
}

Blob *codec_encode(Codec *codec, const Chunk *chunk)
{
    if (chunk_is_uniform(chunk))
        return payload_of_material(chunk->material[0]);
    if (!codec->compressor)
        memory_require((codec->compressor = ZSTD_createCCtx()) != NULL);

    columns_pack(chunk, codec->sections);
    size_t size = 0;
    for (int section = 0; section < SECTION_COUNT; section++)
        size += codec->sections[section].count;
    ZSTD_CCtx_setParameter(codec->compressor, ZSTD_c_compressionLevel, COMPRESSION_LEVEL);
    ZSTD_CCtx_setPledgedSrcSize(codec->compressor, size);

    ARRAY_RESERVE(&codec->scratch, PAYLOAD_MAX_SIZE);
    codec->scratch.items[0] = PAYLOAD_COLUMNS;
    ZSTD_outBuffer out = {codec->scratch.items, PAYLOAD_MAX_SIZE, 1};
    // A flush ends a block, and so gives each section an entropy table of its own.
    for (int section = 0; section < SECTION_COUNT; section++) {
        ZSTD_inBuffer in = {codec->sections[section].items, codec->sections[section].count, 0};
        ZSTD_EndDirective end = section + 1 < SECTION_COUNT ? ZSTD_e_flush : ZSTD_e_end;
        memory_require(ZSTD_compressStream2(codec->compressor, &out, &in, end) == 0);
    }
    return blob_create((Bytes){out.dst, out.pos});
}

static bool decode_columns(Codec *codec, Bytes frame, Chunk *chunk)
{
    if (!codec->decompressor)
        memory_require((codec->decompressor = ZSTD_createDCtx()) != NULL);
    if (ZSTD_findFrameCompressedSize(frame.data, frame.size) != frame.size)
        return false;
    ARRAY_RESERVE(&codec->scratch, COLUMNS_MAX_SIZE);
    size_t size = ZSTD_decompressDCtx(codec->decompressor, codec->scratch.items, COLUMNS_MAX_SIZE,
                                      frame.data, frame.size);
    return !ZSTD_isError(size) && columns_unpack((Bytes){codec->scratch.items, size}, chunk);
}

bool codec_decode(Codec *codec, Bytes payload, Chunk *chunk)
{
    if (payload.size > 1 && payload.data[0] == PAYLOAD_COLUMNS &&
        decode_columns(codec, (Bytes){payload.data + 1, payload.size - 1}, chunk))
        return true;
    Material material = MATERIAL_AIR;
    bool uniform = payload_is_uniform(payload, &material);
    chunk_fill(chunk, material);
    return uniform;
}

Blob *payload_of_material(Material material)
{
    const uint8_t payload[UNIFORM_SIZE] = {PAYLOAD_UNIFORM, material};
    return blob_create((Bytes){payload, sizeof payload});
}

bool payload_is_uniform(Bytes payload, Material *material)
{
    if (payload.size != UNIFORM_SIZE || payload.data[0] != PAYLOAD_UNIFORM)
        return false;
    *material = payload.data[1];
    return true;
}
