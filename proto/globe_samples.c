#include "proto/globe_samples.h"

#include "common/coords.h"
#include "common/world_height.h"
#include "proto/wire.h"

#include <zstd.h>

enum {
    PLANES =
        3, // the low and high bytes of each height's zigzagged step from the last, and materials
    MAX_SIZE = PLANES * GLOBE_PIECE_SAMPLES,
    COMPRESSION_LEVEL = 3,
};

Blob *globe_samples_pack(const GlobeSample *samples, size_t count)
{
    uint8_t planes[MAX_SIZE];
    for (size_t i = 0; i < count; i++) {
        uint32_t step = zigzag(samples[i].height - (i ? samples[i - 1].height : 0));
        planes[i] = (uint8_t)step;
        planes[count + i] = (uint8_t)(step >> 8);
        planes[2 * count + i] = samples[i].material;
    }
    uint8_t frame[ZSTD_COMPRESSBOUND(MAX_SIZE)];
    size_t size = ZSTD_compress(frame, sizeof frame, planes, PLANES * count, COMPRESSION_LEVEL);
    return blob_create((Bytes){frame, ZSTD_isError(size) ? 0 : size});
}

size_t globe_samples_unpack(Bytes piece, GlobeSample *samples, size_t room)
{
    uint8_t planes[MAX_SIZE];
    size_t size = ZSTD_decompress(planes, sizeof planes, piece.data, piece.size);
    size_t count = size / PLANES;
    if (ZSTD_isError(size) || size % PLANES != 0 || count > room)
        return 0;
    int height = 0;
    for (size_t i = 0; i < count; i++) {
        height += unzigzag((uint32_t)(planes[i] | planes[count + i] << 8));
        if (height < WORLD_MIN_Y || height > TALLEST_END_Y)
            return 0;
        samples[i] = (GlobeSample){(int16_t)height, planes[2 * count + i]};
    }
    return count;
}
