#include "common/random.h"
#include "server/store/overrides.h"
#include "tests/support/test.h"

#include <zstd.h>

static Chunk land, edited, decoded;

static void scatter(Chunk *chunk, Random *random, int runs, int longest)
{
    for (int i = 0; i < runs; i++) {
        int start = random_between(random, 0, CHUNK_VOLUME - 1);
        int length = random_between(random, 1, longest);
        memset(chunk->material + start, random_between(random, 0, 255),
               MIN(length, CHUNK_VOLUME - start));
    }
}

TEST_LOOP(a_blob_turns_the_land_into_the_edited_chunk, 16)
{
    Random random = {_i};
    scatter(&land, &random, 500, 100);
    edited = decoded = land;
    scatter(&edited, &random, 1 << _i, _i % 2 ? 1 : 300);
    OverridesCodec *codec = overrides_codec_create();
    Blob *blob = overrides_encode(codec, &land, &edited);
    ck_assert(overrides_apply(codec, blob_bytes(blob), &decoded));
    ck_assert_mem_eq(decoded.material, edited.material, CHUNK_VOLUME);
    ck_assert_ptr_null(overrides_encode(codec, &land, &land));
    blob_release(blob);
    overrides_codec_destroy(codec);
}

TEST(a_damaged_blob_never_yields_other_voxels)
{
    Random random = {1};
    scatter(&edited, &random, 40, 20);
    OverridesCodec *codec = overrides_codec_create();
    Blob *blob = overrides_encode(codec, &land, &edited);
    for (size_t bit = 0; bit < (size_t)blob->size * 8; bit++) {
        decoded = land;
        blob->data[bit / 8] ^= (uint8_t)(1 << bit % 8);
        bool accepted = overrides_apply(codec, blob_bytes(blob), &decoded);
        REQUIRE(memcmp(&decoded, accepted ? &edited : &land, sizeof decoded) == 0, "bit %zu", bit);
        blob->data[bit / 8] ^= (uint8_t)(1 << bit % 8);
        REQUIRE(!overrides_apply(codec, (Bytes){blob->data, bit / 8}, &decoded), "cut short");
    }
    blob_release(blob);
    overrides_codec_destroy(codec);
}

static const struct {
    uint8_t records[10];
    size_t size;
    bool checksum, valid;
} frames[] = {
    {{0x00, 0x00, 0x00, 0x80, 9}, 5, true, true},                  // the whole chunk
    {{0xFF, 0x7F, 0x01, 0x00, 9}, 5, true, true},                  // its last voxel
    {{0xFF, 0x7F, 0x02, 0x00, 9}, 5, true, false},                 // past the end
    {{0xFF, 0x7F, 0x01, 0x00, 9, 0, 0, 1, 0, 9}, 10, true, false}, // and by a second run
    {{0x00, 0x00, 0x00, 0x00, 9}, 5, true, false},                 // an empty run
    {{0xFF, 0x7F, 0x01, 0x00, 9, 0}, 6, true, false},              // part of a record
    {{0xFF, 0x7F, 0x01, 0x00, 9}, 5, false, false},
};

TEST_LOOP(only_frames_of_the_documented_form_are_accepted, COUNT_OF(frames))
{
    uint8_t frame[128];
    ZSTD_CCtx *zstd = ZSTD_createCCtx();
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_checksumFlag, frames[_i].checksum);
    size_t size = ZSTD_compress2(zstd, frame, sizeof frame, frames[_i].records, frames[_i].size);
    ZSTD_freeCCtx(zstd);
    OverridesCodec *codec = overrides_codec_create();
    ck_assert_int_eq(overrides_apply(codec, (Bytes){frame, size}, &decoded), frames[_i].valid);
    ck_assert_int_eq(decoded.material[CHUNK_VOLUME - 1], frames[_i].valid ? 9 : 0);
    overrides_codec_destroy(codec);
}
