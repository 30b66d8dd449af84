#include "server/store/overrides.h"

#include <endian.h>
#include <string.h>
#include <zstd.h>

enum {
    RECORD_SIZE = 5, // voxels skipped (2 bytes), length (2), material (1)
    MAX_RECORDS_SIZE = CHUNK_VOLUME * RECORD_SIZE,
    COMPRESSION_LEVEL = 3,
    FRAME_DESCRIPTOR_OFFSET = 4,
    FRAME_HAS_CHECKSUM = 1 << 2,
};

struct OverridesCodec {
    ZSTD_CCtx *compressor;
    ZSTD_DCtx *decompressor;
    Buffer records, frame;
    Runs runs;
};

OverridesCodec *overrides_codec_create(void)
{
    OverridesCodec *codec = NEW(OverridesCodec);
    codec->compressor = ZSTD_createCCtx();
    codec->decompressor = ZSTD_createDCtx();
    memory_require(codec->compressor && codec->decompressor);
    ZSTD_CCtx_setParameter(codec->compressor, ZSTD_c_compressionLevel, COMPRESSION_LEVEL);
    ZSTD_CCtx_setParameter(codec->compressor, ZSTD_c_checksumFlag, 1);
    return codec;
}

void overrides_codec_destroy(OverridesCodec *codec)
{
    if (!codec)
        return;
    ZSTD_freeCCtx(codec->compressor);
    ZSTD_freeDCtx(codec->decompressor);
    ARRAY_FREE(&codec->records);
    ARRAY_FREE(&codec->frame);
    ARRAY_FREE(&codec->runs);
    free(codec);
}

// A bit for each voxel in which two columns differ.
static uint32_t column_difference(const Material *a, const Material *b)
{
    uint32_t bits = 0;
    for (int y = 0; y < CHUNK_SIZE; y += sizeof(uint64_t)) {
        uint64_t first, second;
        memcpy(&first, a + y, sizeof first);
        memcpy(&second, b + y, sizeof second);
        bits |= word_nonzero(le64toh(first ^ second)) << y;
    }
    return bits;
}

void runs_between(const Chunk *from, const Chunk *to, Runs *runs)
{
    runs->count = 0;
    Run run = {0};
    for (int column = 0; column < CHUNK_VOLUME; column += CHUNK_SIZE) {
        // Most edits leave most rows alone, and the C library compares a whole one much faster.
        if (column % CHUNK_AREA == 0 &&
            memcmp(from->material + column, to->material + column, CHUNK_AREA) == 0) {
            column += CHUNK_AREA - CHUNK_SIZE;
            continue;
        }
        uint32_t bits = column_difference(from->material + column, to->material + column);
        if (bits && runs->count + CHUNK_SIZE >= runs->capacity)
            ARRAY_RESERVE(runs, runs->count + CHUNK_SIZE + 1);
        for (; bits; bits &= bits - 1) {
            int index = column + __builtin_ctz(bits);
            if (index == run.start + run.length && to->material[index] == run.material) {
                run.length++;
                continue;
            }
            runs->items[runs->count] = run;
            runs->count += run.length > 0;
            run = (Run){(uint16_t)index, 1, to->material[index]};
        }
    }
    if (run.length > 0)
        runs->items[runs->count++] = run;
}

void runs_apply(const Runs *runs, Chunk *chunk)
{
    ARRAY_EACH (run, runs)
        memset(chunk->material + run->start, run->material, run->length);
}

int runs_voxel_count(const Runs *runs)
{
    int count = 0;
    ARRAY_EACH (run, runs)
        count += run->length;
    return count;
}

Blob *overrides_pack(OverridesCodec *codec, const Runs *runs)
{
    if (runs->count == 0)
        return NULL;
    codec->records.count = 0;
    uint8_t *record = buffer_extend(&codec->records, runs->count * RECORD_SIZE);
    int end = 0;
    ARRAY_EACH (run, runs) {
        int skipped = run->start - end;
        *record++ = (uint8_t)skipped;
        *record++ = (uint8_t)(skipped >> 8);
        *record++ = (uint8_t)run->length;
        *record++ = (uint8_t)(run->length >> 8);
        *record++ = run->material;
        end = run->start + run->length;
    }

    ARRAY_RESERVE(&codec->frame, ZSTD_compressBound(codec->records.count));
    size_t size = ZSTD_compress2(codec->compressor, codec->frame.items, codec->frame.capacity,
                                 codec->records.items, codec->records.count);
    memory_require(!ZSTD_isError(size));
    return blob_create((Bytes){codec->frame.items, size});
}

// Exactly one frame, which declares its size and carries a checksum.
bool overrides_seem_whole(Bytes blob)
{
    if (blob.size <= FRAME_DESCRIPTOR_OFFSET ||
        !(blob.data[FRAME_DESCRIPTOR_OFFSET] & FRAME_HAS_CHECKSUM) ||
        ZSTD_findFrameCompressedSize(blob.data, blob.size) != blob.size)
        return false;
    unsigned long long size = ZSTD_getFrameContentSize(blob.data, blob.size);
    return size > 0 && size <= MAX_RECORDS_SIZE && size % RECORD_SIZE == 0;
}

static bool decompress(OverridesCodec *codec, Bytes blob)
{
    if (!overrides_seem_whole(blob))
        return false;
    size_t size = ZSTD_getFrameContentSize(blob.data, blob.size);
    codec->records.count = 0;
    uint8_t *records = buffer_extend(&codec->records, size);
    return ZSTD_decompressDCtx(codec->decompressor, records, size, blob.data, blob.size) == size;
}

bool overrides_unpack(OverridesCodec *codec, Bytes blob, Runs *runs)
{
    runs->count = 0;
    if (!decompress(codec, blob))
        return false;
    size_t count = codec->records.count / RECORD_SIZE;
    ARRAY_RESERVE(runs, count);
    int end = 0;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *record = codec->records.items + i * RECORD_SIZE;
        int start = end + (record[0] | record[1] << 8);
        int length = record[2] | record[3] << 8;
        end = start + length;
        if (length == 0 || end > CHUNK_VOLUME)
            return false;
        runs->items[i] = (Run){(uint16_t)start, (uint16_t)length, record[4]};
    }
    runs->count = count;
    return true;
}

Blob *overrides_encode(OverridesCodec *codec, const Chunk *generated, const Chunk *edited)
{
    runs_between(generated, edited, &codec->runs);
    return overrides_pack(codec, &codec->runs);
}

bool overrides_apply(OverridesCodec *codec, Bytes blob, Chunk *chunk)
{
    if (!overrides_unpack(codec, blob, &codec->runs))
        return false;
    runs_apply(&codec->runs, chunk);
    return true;
}
