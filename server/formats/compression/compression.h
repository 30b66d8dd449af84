// The ways in which other programs' files are packed. Any thread may call these, on any bytes.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

bool compression_is_gzip(Bytes packed);
bool compression_is_zlib(Bytes packed);

// Both replace the buffer's contents, and fail rather than make more than `limit` bytes.
// gzip or zlib, whichever it is. What follows its end is ignored.
bool compression_inflate(Bytes packed, size_t limit, Buffer *plain, Error *error);
// The stream of blocks that lz4-java writes, which is not LZ4's own frame format.
bool compression_unpack_lz4(Bytes packed, size_t limit, Buffer *plain, Error *error);

// Both append.
void compression_gzip(Bytes plain, Buffer *packed);
void compression_zlib(Bytes plain, Buffer *packed);
