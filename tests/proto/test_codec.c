#include "common/random.h"
#include "proto/codec.h"
#include "proto/columns.h"
#include "server/gen/generator.h"
#include "tests/support/test.h"

static Chunk chunk, decoded;

static void assert_round_trip(Codec *codec)
{
    Blob *payload = codec_encode(codec, &chunk);
    ck_assert_uint_le(payload->size, PAYLOAD_MAX_SIZE);
    ck_assert(codec_decode(codec, blob_bytes(payload), &decoded));
    ck_assert(memcmp(&chunk, &decoded, sizeof chunk) == 0);
    blob_release(payload);
}

// Runs of about `run` cells, of `materials` kinds, a share of them partly filled.
static void scramble(Random *random, int run, int materials, double partial)
{
    Material material = MATERIAL_AIR;
    for (int i = 0; i < CHUNK_VOLUME; i++) {
        if (random_between(random, 1, run) == 1)
            material = (Material)random_between(random, 0, materials - 1);
        Cell cell = {material, 0};
        if (material_is_solid(material) && random_unit(random) < partial)
            cell = cell_make(material, random_between(random, 1, 15), random_next(random) & 1);
        chunk_set_cell(&chunk, i, cell);
    }
}

TEST(any_chunk_survives_the_codec)
{
    static const int runs[] = {1, 3, 12, 200, 9000};
    static const int materials[] = {2, 4, 30, 256};
    Random random = {1};
    Codec *codec = codec_create();
    for (size_t i = 0; i < COUNT_OF(runs) * COUNT_OF(materials) * 3; i++) {
        scramble(&random, runs[i % 5], materials[i % 4], i % 3 == 2 ? 1 : 0.05 * (double)(i % 3));
        assert_round_trip(codec);
    }
    codec_destroy(codec);
}

TEST(generated_land_survives_the_codec_at_every_level)
{
    Generator *generator = generator_create(&(GeneratorDesc){.seed = 1, .version = 1}, &(Error){0});
    Sampler *sampler = sampler_create(generator_base_land(generator));
    Codec *codec = codec_create();
    Random random = {1};
    for (int i = 0; i < 20 * LEVEL_COUNT; i++) {
        VoxelPos top = {random_between(&random, -400000, 400000), 0,
                        random_between(&random, -400000, 400000)};
        top.y = sampler_surface(sampler, top.x, top.z).height - 1;
        sampler_chunk(sampler, chunk_of_voxel(top, i % LEVEL_COUNT), &chunk);
        assert_round_trip(codec);
    }
    codec_destroy(codec);
    sampler_destroy(sampler);
    generator_destroy(generator);
}

TEST(a_uniform_chunk_takes_two_bytes)
{
    Codec *codec = codec_create();
    chunk_fill(&chunk, MATERIAL_WATER);
    Blob *payload = codec_encode(codec, &chunk);
    Material material;
    ck_assert(payload_is_uniform(blob_bytes(payload), &material) && material == MATERIAL_WATER);
    ck_assert_uint_eq(payload->size, 2);
    blob_release(payload);
    codec_destroy(codec);
}

TEST(cut_and_padded_payloads_are_refused_and_leave_air)
{
    Codec *codec = codec_create();
    scramble(&(Random){1}, 500, 5, 0);
    Blob *payload = codec_encode(codec, &chunk);
    for (size_t size = 0; size < payload->size; size += 7)
        REQUIRE(!codec_decode(codec, (Bytes){payload->data, size}, &decoded), "cut at %zu", size);
    Buffer twice = {0};
    buffer_append(&twice, payload->data, payload->size);
    buffer_append(&twice, payload->data + 1, payload->size - 1);
    ck_assert(!codec_decode(codec, buffer_bytes(&twice), &decoded));
    ck_assert(chunk_is_uniform(&decoded) && decoded.material[0] == MATERIAL_AIR);
    ARRAY_FREE(&twice);
    blob_release(payload);
    codec_destroy(codec);
}

// Written by hand from docs/protocol.md, so it holds the format still: every column is stone under
// one cell of sand, whose top is 4.5 cells up, with water to 8.
TEST(the_documented_layout_decodes)
{
    Buffer packed = {0};
    memset(buffer_extend(&packed, CHUNK_AREA), 0, CHUNK_AREA);
    packed.items[0] = 2 * 3 + 2 * 9;
    buffer_append(&packed, (uint8_t[]){3, 0, 18}, 3);
    memset(buffer_extend(&packed, CHUNK_AREA - 1), 0, CHUNK_AREA - 1);
    buffer_append(&packed, (uint8_t[]){0, 0, 2, 5, 1, 16, 2, 0, 0, 1, 1, 8, 0}, 13);
    ck_assert(columns_unpack(buffer_bytes(&packed), &decoded));
    const uint8_t *column = &decoded.material[cell_index(17, 0, 9)];
    ck_assert_mem_eq(column, ((uint8_t[]){2, 2, 2, 2, 5, 1, 1, 1, 0}), 9);
    ck_assert_int_eq(decoded.shape[cell_index(17, 4, 9)], 8 | SHAPE_FLOODED);
    ARRAY_FREE(&packed);
}
