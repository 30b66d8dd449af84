// Chunk payloads, and the columns inside them, which zstd would otherwise hide from the fuzzer.
#include "proto/codec.h"
#include "proto/columns.h"
#include "server/gen/generator.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static Codec *codec;
static Chunk chunk, again;

static void seed_chunk(void)
{
    Blob *payload = codec_encode(codec, &chunk);
    fuzz_add_seed(blob_bytes(payload));
    blob_release(payload);

    Buffer sections[SECTION_COUNT] = {0}, joined = {0};
    columns_pack(&chunk, sections);
    for (int i = 0; i < SECTION_COUNT; i++) {
        buffer_append(&joined, sections[i].items, sections[i].count);
        ARRAY_FREE(&sections[i]);
    }
    fuzz_add_seed(buffer_bytes(&joined));
    ARRAY_FREE(&joined);
}

void fuzz_start(void)
{
    codec = codec_create();
    seed_chunk();
    Generator *generator =
        generator_create(&(GeneratorDesc){.seed = 1, .version = GENERATOR_VERSION}, &(Error){0});
    Sampler *sampler = sampler_create(generator_base_land(generator));
    for (int level = 0; level < LEVEL_COUNT; level += 2) {
        VoxelPos ground = {0, sampler_surface(sampler, 0, 0).height - 1, 0};
        sampler_chunk(sampler, chunk_of_voxel(ground, level), &chunk);
        seed_chunk();
    }
    sampler_destroy(sampler);
    generator_destroy(generator);
}

static void require_round_trip(void)
{
    Blob *payload = codec_encode(codec, &chunk);
    FUZZ_REQUIRE(codec_decode(codec, blob_bytes(payload), &again));
    FUZZ_REQUIRE(memcmp(&chunk, &again, sizeof chunk) == 0);
    blob_release(payload);
}

void fuzz_one(Bytes input)
{
    if (codec_decode(codec, input, &chunk))
        require_round_trip();
    if (columns_unpack(input, &chunk))
        require_round_trip();
}
