// The file of digests, as it is; and one digest, as if it had come from a file with a good
// checksum.
#include "server/gen/generator.h"
#include "server/store/overrides.h"
#include "server/world/builder.h"
#include "server/world/digest_file.h"
#include "tests/fuzz/fuzz.h"

static const ChunkPos edited = {0, -4, 0, 0};
static Builder *builder;
static Blob *overrides;

static void build_and_free(Overlay *overlay)
{
    for (int level = FIRST_DIGESTED_LEVEL; level <= STACK_LEVEL + 2; level++) {
        ChunkPos pos = chunk_of_voxel(chunk_origin(edited), level);
        if (builder_begin(builder, overlay_find(overlay, pos), pos))
            builder_chunk(builder);
    }
    overlay_free(overlay);
}

void fuzz_start(void)
{
    builder =
        builder_create(generator_create_base_land(&(GeneratorDesc){.version = 1}, &(Error){0}));
    Runs runs = {0};
    for (int i = 0; i < 200; i++)
        ARRAY_PUSH(&runs, (Run){(uint16_t)(i * 150), (uint16_t)(1 + i % 90), (Material)(i % 4)});
    OverridesCodec *codec = overrides_codec_create();
    overrides = overrides_pack(codec, &runs);
    overrides_codec_destroy(codec);
    ARRAY_FREE(&runs);

    Overlay overlay = {0};
    overlay_put(&overlay, edited, overrides, 0);
    builder_settle(builder, overlay.root, CHUNK_ROOT);
    Buffer file = {0};
    digest_file_pack(overlay.root, 0, &file);
    fuzz_add_seed(buffer_bytes(&file));
    fuzz_add_seed(blob_bytes(overlay_find(&overlay, edited)->digest));
    ARRAY_FREE(&file);
    overlay_free(&overlay);
}

void fuzz_one(Bytes input)
{
    Overlay overlay = {0};
    overlay_put(&overlay, edited, overrides, 0);
    if (digest_file_unpack(input, 0, &overlay) == 0 && digest_is_sound(input))
        overlay_settle_leaf(overlay_find(&overlay, edited), blob_create(input));
    if (overlay_find(&overlay, edited)->settled)
        build_and_free(&overlay);
    overlay_free(&overlay);
}
