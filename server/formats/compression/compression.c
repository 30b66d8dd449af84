#include "server/formats/compression/compression.h"
#include "proto/wire.h"

#define ZLIB_CONST
#include <lz4.h>
#include <string.h>
#include <xxhash.h>
#include <zlib.h>

enum {
    STEP_SIZE = 64 * KIB,
    // Added to zlib's window size, they choose the wrapping.
    WRAP_ZLIB = 0,
    WRAP_GZIP = 16,
    WRAP_EITHER = 32,
    DEFLATE_MEMORY_LEVEL = 8,

    LZ4_METHOD_MASK = 0xF0,
    LZ4_METHOD_STORED = 0x10,
    LZ4_METHOD_PACKED = 0x20,
    LZ4_CHECKSUM_MASK = 0x0FFFFFFF,
};

static const char lz4_magic[] = "LZ4Block";
static const uint32_t lz4_checksum_seed = 0x9747B28C;

bool compression_is_gzip(Bytes packed)
{
    return packed.size >= 2 && packed.data[0] == 0x1F && packed.data[1] == 0x8B;
}

bool compression_is_zlib(Bytes packed)
{
    return packed.size >= 2 && packed.data[0] == 0x78 &&
           (packed.data[0] << 8 | packed.data[1]) % 31 == 0;
}

static bool too_large(size_t limit, Error *error)
{
    return error_set(error, "it is too large: it unpacks to more than %zu MiB", limit / MIB);
}

bool compression_inflate(Bytes packed, size_t limit, Buffer *plain, Error *error)
{
    z_stream stream = {.next_in = packed.data, .avail_in = (uInt)packed.size};
    memory_require(inflateInit2(&stream, MAX_WBITS + WRAP_EITHER) == Z_OK);
    int status = Z_OK;
    for (plain->count = 0; status == Z_OK && plain->count <= limit;) {
        stream.next_out = buffer_extend(plain, STEP_SIZE);
        stream.avail_out = STEP_SIZE;
        status = inflate(&stream, Z_NO_FLUSH);
        plain->count -= stream.avail_out;
    }
    bool ok = status == Z_STREAM_END;
    if (plain->count > limit)
        ok = too_large(limit, error);
    else if (status == Z_BUF_ERROR)
        error_set(error, "it is truncated: its compressed data ends early");
    else if (!ok)
        error_set(error, "its compressed data is damaged (%s)",
                  stream.msg ? stream.msg : zError(status));
    inflateEnd(&stream);
    return ok;
}

static bool unpack_lz4_block(int method, Bytes block, uint8_t *plain, uint32_t size)
{
    if (method == LZ4_METHOD_STORED && block.size == size) {
        memcpy(plain, block.data, size);
        return true;
    }
    return method == LZ4_METHOD_PACKED &&
           LZ4_decompress_safe((const char *)block.data, (char *)plain, (int)block.size,
                               (int)size) == (int)size;
}

bool compression_unpack_lz4(Bytes packed, size_t limit, Buffer *plain, Error *error)
{
    plain->count = 0;
    for (Wire wire = wire_reader(packed); wire_has_more(&wire);) {
        Bytes magic, block;
        uint8_t token;
        uint32_t packed_size, size, checksum;
        wire_bytes(&wire, &magic, strlen(lz4_magic));
        wire_u8(&wire, &token);
        wire_u32(&wire, &packed_size);
        wire_u32(&wire, &size);
        wire_u32(&wire, &checksum);
        wire_bytes(&wire, &block, packed_size);
        if (wire.failed)
            return error_set(error, "it is truncated: its LZ4 data ends early");
        if (memcmp(magic.data, lz4_magic, magic.size) != 0)
            return error_set(error, "its LZ4 data is damaged");
        if (size == 0)
            break;
        if (size > limit - plain->count)
            return too_large(limit, error);
        uint8_t *out = buffer_extend(plain, size);
        if (!unpack_lz4_block(token & LZ4_METHOD_MASK, block, out, size) ||
            ((XXH32(out, size, lz4_checksum_seed) ^ checksum) & LZ4_CHECKSUM_MASK))
            return error_set(error, "its LZ4 data is damaged");
    }
    return true;
}

static void pack(Bytes plain, int wrap, Buffer *packed)
{
    z_stream stream = {.next_in = plain.data, .avail_in = (uInt)plain.size};
    memory_require(deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + wrap,
                                DEFLATE_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK);
    for (int status = Z_OK; status == Z_OK;) {
        stream.next_out = buffer_extend(packed, STEP_SIZE);
        stream.avail_out = STEP_SIZE;
        status = deflate(&stream, Z_FINISH);
        packed->count -= stream.avail_out;
    }
    deflateEnd(&stream);
}

void compression_gzip(Bytes plain, Buffer *packed)
{
    pack(plain, WRAP_GZIP, packed);
}

void compression_zlib(Bytes plain, Buffer *packed)
{
    pack(plain, WRAP_ZLIB, packed);
}
