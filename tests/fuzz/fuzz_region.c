// Minecraft's region files, and the same bytes as one chunk's tags and as level.dat.
#include "server/create/minecraft/plot.h"
#include "server/formats/anvil/folder.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/regions.h"

#include <stdio.h>
#include <unistd.h>

static const BlockTable table;
static char folder[] = "/tmp/farfield-fuzz-XXXXXX", link_path[64];

static TestBlock block_at(int x, int y, int z)
{
    return y < 60 ? BLOCK_STONE : y == 60 ? (TestBlock)((x + z) % BLOCK_COUNT) : BLOCK_AIR;
}

static void remove_folder(void)
{
    unlink(link_path);
    rmdir(folder);
}

void fuzz_start(void)
{
    FUZZ_REQUIRE(mkdtemp(folder));
    snprintf(link_path, sizeof link_path, "%s/r.0.0.mca", folder);
    atexit(remove_folder);
    for (int layout = 0; layout < LAYOUT_COUNT; layout++) {
        Buffer tags = {0}, packed = {0}, region = {0};
        put_chunk_tags(&tags, (ChunkLayout)layout, "full", (AnvilPos){0}, block_at);
        pack_chunk(buffer_bytes(&tags), (Packing)(LAYOUT_COUNT - layout), &packed);
        put_region_chunk(&region, (AnvilPos){0}, LAYOUT_COUNT - layout, buffer_bytes(&packed));
        fuzz_add_seed(buffer_bytes(&tags));
        fuzz_add_seed(buffer_bytes(&region));
        ARRAY_FREE(&tags);
        ARRAY_FREE(&packed);
        ARRAY_FREE(&region);
    }
}

static void check_chunk(AnvilState state, const AnvilChunk *chunk)
{
    static Plot plot;
    if (state != ANVIL_FINISHED)
        return;
    FUZZ_REQUIRE(ANVIL_MIN_Y <= chunk->bottom && chunk->bottom <= chunk->top &&
                 chunk->top <= ANVIL_END_Y);
    plot_of_chunk(&plot, chunk);
    FUZZ_REQUIRE(material_exists(plot.surfaces[0].material));
}

void fuzz_one(Bytes input)
{
    static AnvilChunk chunk;
    BlockCensus census = {.table = &table};
    Error error;
    check_chunk(anvil_chunk_decode(input, &census, &chunk, &error), &chunk);

    const char *path = fuzz_as_file(input);
    unlink(link_path);
    FUZZ_REQUIRE(symlink(path, link_path) == 0);
    RegionReader *reader = region_reader_create(folder);
    for (AnvilPos pos = {0}; pos.x < 4; pos.x++)
        check_chunk(region_read_chunk(reader, pos, &census, &chunk, &error), &chunk);
    region_reader_destroy(reader);
    census_free(&census);
    anvil_read_spawn(path, &(VoxelPos){0}, &(float){0}, &error);
}
