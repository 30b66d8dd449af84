// farfield-create --minecraft, on regions that the tests write.
#include "common/paths.h"
#include "server/formats/compression/compression.h"
#include "server/store/savefile.h"
#include "server/stored/square.h"
#include "tests/support/admin.h"
#include "tests/support/level_judge.h"
#include "tests/support/regions.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/schematics.h"
#include "tests/support/test.h"

#include <inttypes.h>
#include <xxhash.h>

static Outcome outcome;
static SaveFile save;
static Sampler *sampler;
static Buffer region, tags, packed;
static Chunk chunk;
static Error error;

// A slope from under the sea to a hill, with a cave, a roof, a pole, a tree, a pond and bunting.
static TestBlock scene(int x, int y, int z)
{
    x &= 63;
    z &= 63;
    int height = 55 + x / 2;
    if ((x >= 40 && x < 56 && z >= 32 && z < 48 && y == 100) ||
        (x == 20 && z == 9 && y >= 0 && y < 120))
        return BLOCK_BRICKS;
    if (x >= 48 && z < 16 && y >= 76)
        return y < 88 ? BLOCK_WATER : BLOCK_AIR;
    if (y < height)
        return y > 20 && y < 30 && z > 50 ? BLOCK_AIR : y == height - 1 ? BLOCK_GRASS : BLOCK_STONE;
    if (y == height && z == 3 && x < 32)
        return (TestBlock)(BLOCK_WOOL + x % 16);
    if (abs(x - 30) < 3 && abs(z - 20) < 3 && y > 73 && y < 78)
        return BLOCK_LEAVES;
    return y < 63 ? BLOCK_WATER : y == height && z == 5 && x == 31 ? BLOCK_POPPY : BLOCK_AIR;
}

static const char *name_of_block(TestBlock block)
{
    static const char *const names[BLOCK_COUNT] = {
        "air",      "stone",     "grass",   "water",    "brick",  "oak_leaves", "air",    "white",
        "orange_3", "magenta_2", "azure_3", "yellow_3", "lime_2", "pink_4",     "grey_1", "grey_4",
        "cyan_2",   "violet_2",  "blue_2",  "brown_2",  "lime_1", "red_2",      "black"};
    return names[block];
}

static void write_bytes(const char *path, const Buffer *bytes)
{
    ck_assert(path_make_parents(path, &error) &&
              file_write(path, buffer_bytes(bytes), 0444, &error));
}

static void make_chunk(AnvilPos pos, ChunkLayout layout, const char *status, Packing packing,
                       BlockAt *block_at)
{
    tags.count = packed.count = 0;
    put_chunk_tags(&tags, layout, status, pos, block_at);
    pack_chunk(buffer_bytes(&tags), packing, &packed);
}

// 64 m square from (-64, 0), in every layout and every packing. One chunk is in a file of its own.
static void write_scene(void)
{
    for (int i = 0; i < 16; i++) {
        AnvilPos pos = {i % 4 - 4, i / 4};
        Packing packing = (Packing)(PACK_GZIP + i / 4);
        make_chunk(pos, (ChunkLayout)(i % 4), i % 4 == LAYOUT_1_13 ? "postprocessed" : "full",
                   packing, scene);
        if (i == 5)
            write_bytes("save/region/c.-3.1.mcc", &packed);
        put_region_chunk(&region, pos, (int)packing + (i == 5 ? 128 : 0),
                         i == 5 ? (Bytes){0} : buffer_bytes(&packed));
    }
    write_bytes("save/region/r.-1.0.mca", &region);
    write_bytes("save/region/r.0.0.mca", &(Buffer){0});
}

static const char *create(int code, const char *folder, const char *flag)
{
    process_run(ARGS(PROGRAM("farfield-create"), SAVE_PATH, "--minecraft", folder, flag), NULL,
                &outcome);
    ck_assert_msg(outcome.code == code, "exit %d: %s", outcome.code, outcome.log);
    ck_assert(path_exists(SAVE_PATH) == (code == 0));
    if (code == 0) {
        ck_assert_msg(save_open_reader(&save, SAVE_PATH, &error), "%s", error.message);
        sampler = sampler_create(save.base_land);
    }
    return outcome.log;
}

static const char *name_at(int x, int minecraft_y, int z)
{
    return material_info(sampler_voxel(sampler, (VoxelPos){x, minecraft_y - 63, z}))->name;
}

TEST(every_layout_and_packing_is_imported_block_for_block)
{
    write_scene();
    const char *log = create(0, "save", NULL);
    ASSERT_CONTAINS(log, "imported 16 chunks; left out 0 unfinished and 0 damaged");
    ASSERT_CONTAINS(log, "left out 1 block: poppy (1)");
    for (int y = -70; y < 140; y++) {
        for (int i = 0; i < 64 * 64; i++) {
            int x = i / 64 - 64, z = i / 32 % 2 * 32 + i % 32;
            REQUIRE(strcmp(name_at(x, y, z), name_of_block(scene(x, y, z))) == 0, "%s at %d,%d,%d",
                    name_at(x, y, z), x, y, z);
        }
    }
    Surface wood = sampler_surface(sampler, 30 - 64, 20);
    ck_assert(wood.height == 70 - 63 && wood.material == MATERIAL_GRASS &&
              wood.from_above == MATERIAL_OAK_LEAVES);
    VoxelPos feet = voxel_of_point(save.world.spawn.position);
    ck_assert(box_contains(save.world.import.area, feet));
    ck_assert_str_eq(name_at(feet.x, feet.y + 63, feet.z), "air");
    ck_assert_str_eq(name_at(feet.x, feet.y + 62, feet.z), "grass");
}

// Edits rest on these voxels: those in the file, and the open sea that is not.
TEST(level_0_has_its_golden_hashes)
{
    static const struct {
        ChunkPos pos;
        uint64_t hash;
    } golden[] = {
        {{-2, -1, 0, 0}, 0xD0D8F44C62F0520B},  {{-1, 0, 1, 0}, 0x0A8E9855456CA3FC},
        {{0, 0, 1, 0}, 0xF8A0543E347D54FD},    {{1, -1, -1, 0}, 0x1C2DE9B1880CA500},
        {{900, -2, 7, 0}, 0x4BAC1099A7A42A0B},
    };
    write_scene();
    create(0, "save", NULL);
    for (size_t i = 0; i < COUNT_OF(golden); i++) {
        sampler_chunk(sampler, golden[i].pos, &chunk);
        uint64_t hash = XXH3_64bits(&chunk, sizeof chunk);
        ck_assert_msg(hash == golden[i].hash, "chunk %zu hashes to 0x%016" PRIX64, i, hash);
    }
}

static void read_land(void *context, ChunkPos pos, Chunk *cells)
{
    sampler_chunk(context, pos, cells);
}

TEST(coarse_levels_agree_with_the_voxels)
{
    write_scene();
    create(0, "save", NULL);
    Findings found = {0};
    judge_levels(&(Trial){.voxels = read_land, .cells = read_land, .context = sampler},
                 (VoxelBox){{-128, -128, 0}, {-1, 127, 127}}, &found);
    ck_assert_msg(found.towers > 100 && found.roofs > 100 && found.pools > 100,
                  "%d towers, %d roofs, %d pools", found.towers, found.roofs, found.pools);
}

TEST(the_land_slopes_into_an_open_sea_that_is_alike_everywhere)
{
    write_scene();
    create(0, "save", NULL);
    for (int x = 0; x < 200; x++)
        REQUIRE(abs(sampler_surface(sampler, x, 56).height -
                    sampler_surface(sampler, x - 1, 56).height) <= 2,
                "a wall at x = %d", x);
    ck_assert_int_eq(sampler_surface(sampler, 200, 56).height, STORED_SEA_BED);
    ck_assert_str_eq(name_at(-900000, 62, 400000), "water");
    ck_assert_str_eq(name_at(-900000, 63, 400000), "air");

    // The far corner of a square that holds land was reduced, and a distant square was not.
    static Chunk distant;
    for (int level = 3; level < LEVEL_COUNT; level++) {
        for (int row = -2; row <= 0; row++) {
            sampler_chunk(sampler, (ChunkPos){0, row, 0, level}, &chunk);
            sampler_chunk(sampler, (ChunkPos){5, row, 5, level}, &distant);
            for (int i = cell_index(31, 0, 31); i < CHUNK_VOLUME; i++)
                REQUIRE(chunk.material[i] == distant.material[i] &&
                            chunk.shape[i] == distant.shape[i],
                        "level %d, row %d, cell %d", level, row, i % CHUNK_SIZE);
        }
    }
}

static TestBlock superflat(int x, int y, int z)
{
    (void)x;
    (void)z;
    return y < -61 ? BLOCK_STONE : y == -61 ? BLOCK_GRASS : BLOCK_AIR;
}

TEST(a_dyke_keeps_the_sea_out_of_a_superflat_world)
{
    make_chunk((AnvilPos){0}, LAYOUT_1_18, "minecraft:full", PACK_ZLIB, superflat);
    put_region_chunk(&region, (AnvilPos){0}, PACK_ZLIB, buffer_bytes(&packed));
    write_bytes("flat/r.0.0.mca", &region);
    create(0, "flat", NULL);
    int x = 0;
    while (sampler_surface(sampler, x + 1, 8).from_above != MATERIAL_WATER)
        x++;
    ck_assert_int_ge(sampler_surface(sampler, x, 8).height, SEA_LEVEL);
}

TEST(unfinished_chunks_are_left_out_and_damaged_ones_named)
{
    for (int x = 0; x < 7; x++) {
        make_chunk((AnvilPos){x, 0}, LAYOUT_1_18, x == 1 ? "minecraft:carvers" : "minecraft:full",
                   x == 3 ? PACK_LZ4 : PACK_ZLIB, scene);
        packed.items[packed.count / 2] ^= x == 2 || x == 3 ? 0x55 : 0;
        put_region_chunk(&region, (AnvilPos){x, 0},
                         x == 3   ? PACK_LZ4
                         : x == 4 ? 127
                         : x == 5 ? 130
                                  : 2,
                         buffer_bytes(&packed));
    }
    region.count -= 4090;
    write_bytes("region/r.0.0.mca", &region);
    region.count = 100;
    write_bytes("region/r.1.0.mca", &region);
    write_bytes("region/r.5000.0.mca", &region);
    const char *log = create(0, "region", NULL);
    ASSERT_CONTAINS(log, "imported 1 chunk; left out 1 unfinished and 5 damaged");
    ASSERT_CONTAINS(log, "r.0.0.mca: chunk 2,0 is damaged");
    ASSERT_CONTAINS(log, "chunk 3,0 is damaged and left out: its LZ4 data is damaged");
    ASSERT_CONTAINS(log, "unknown way, number 127");
    ASSERT_CONTAINS(log, "c.5.0.mcc");
    ASSERT_CONTAINS(log, "past the end of the file");
    ASSERT_CONTAINS(log, "r.1.0.mca is left out: it is truncated");
    ASSERT_CONTAINS(log, "r.5000.0.mca is left out: it lies outside the world");
    ck_assert_str_eq(name_at(20, 110, 9), "air");
}

TEST_LOOP(the_spawn_is_that_of_level_dat, 2)
{
    write_scene();
    tags.count = packed.count = 0;
    nbt_begin(&tags, "");
    nbt_begin(&tags, "Data");
    nbt_put_integer(&tags, "SpawnX", NBT_INT, -20);
    nbt_put_integer(&tags, "SpawnY", NBT_INT, 64); // in the hill, and under the roof
    nbt_put_integer(&tags, "SpawnZ", NBT_INT, 40);
    nbt_end(&tags);
    nbt_end(&tags);
    compression_gzip(buffer_bytes(&tags), &packed);
    write_bytes("save/level.dat", &packed);
    create(0, _i ? "save/region/" : "save", NULL);
    Point feet = save.world.spawn.position;
    ck_assert(feet.x == -19.5 && feet.y == 77 - 63 && feet.z == 40.5);
}

TEST(what_is_no_java_world_is_refused_by_name)
{
    write_bytes("bedrock/db/CURRENT", &tags);
    write_bytes("old/region/r.0.0.mcr", &tags);
    write_bytes("new/region/r.0.0.mca", &tags);
    ASSERT_CONTAINS(create(1, "bedrock", NULL), "Bedrock Edition");
    ASSERT_CONTAINS(create(1, "old", NULL), "before Minecraft 1.2");
    ASSERT_CONTAINS(create(1, "new", NULL), "no finished chunks");
    ASSERT_CONTAINS(create(1, ".", NULL), "no region files");
    ASSERT_CONTAINS(create(1, "missing", NULL), "No such file");
    ASSERT_CONTAINS(create(1, "new", "--block-table=none.txt"), "none.txt");
}

TEST(players_build_on_it_and_schematics_go_in_and_out)
{
    write_scene();
    write_text_file("blocks.txt", "bricks = marble\n");
    create(0, "save", "--block-table=blocks.txt");
    TestServer server =
        test_server_start(ARGS("--world", SAVE_PATH, "--set=block_table=blocks.txt"));
    Process *bot = bot_start(server.address, "ann", ARGS("--reach", "512"));
    bot_do(bot, "tp -20 50 30");
    bot_do(bot, "wait");
    ck_assert(bot_sees(bot, (VoxelPos){-20, 37, 40}, "marble"));
    bot_do(bot, "fill -20 37 40 -20 37 40 roof_tile");
    SAVE_TOOL_EXITS(0, "export", SAVE_PATH, "roof.schem", "--box=-21,37,40,-20,37,40");
    ASSERT_CONTAINS(SAVE_TOOL("import", SAVE_PATH, "roof.schem", "--at=-21,40,40"), "2 voxels");

    packed.count = 0;
    schematic_sample(SAMPLE_MCEDIT, &packed);
    write_bytes("world.db.imports/sample", &packed);
    write_text_file("blocks.txt", "stone = gold\n");
    write_text_file("other.txt", "stone = iron\n");
    ASSERT_CONTAINS(bot_do(bot, "say /import sample -20 42 30"), "left out 1 block: ladder");
    SAVE_TOOL_EXITS(0, "import", SAVE_PATH, "world.db.imports/sample", "--at=-20,46,30",
                    "--block-table=other.txt");
    bot_is_refused(bot, "say /import sample 0,0,0 table=other.txt", "block_table setting");
    ctl_refuses("import roof.schem 0,0,0 table=world.db", "part of the world itself");
    bot_do(bot, "wait");
    ck_assert(bot_sees(bot, (VoxelPos){-20, 40, 40}, "roof_tile"));
    ck_assert(bot_sees(bot, (VoxelPos){-19, 42, 30}, "gold"));
    ck_assert(bot_sees(bot, (VoxelPos){-19, 46, 30}, "iron"));
    process_finish(bot, 0);
    test_server_stop(&server);
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
}

// The blocks are those that another reader, PrismarineJS, finds on top of their columns.
TEST_LOOP(real_regions_have_their_tops, 4)
{
    static const struct {
        const char *version, *counts;
        int x, y, z;
        const char *material;
    } real[] = {
        {"1.12.2", "105 chunks; left out 0 unfinished and 0", 79, 78, -59, "dirt"},
        {"1.16", "253 chunks; left out 0 unfinished and 0", 56, 90, -17, "oak_leaves"},
        {"1.19.4", "144 chunks; left out 385 unfinished and 0", 3, 69, 150, "birch_leaves"},
        {"1.21.1", "16 chunks; left out 209 unfinished and 0", 26, 62, 35, "grass"},
    };
    const char *samples = getenv("FARFIELD_SAMPLES");
    if (!samples)
        return;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/minecraft/%s", samples, real[_i].version);
    ASSERT_CONTAINS(create(0, folder, NULL), real[_i].counts);
    ck_assert(!strstr(outcome.log, "did not know"));
    ck_assert_str_eq(name_at(real[_i].x, real[_i].y, real[_i].z), real[_i].material);
    ck_assert_str_eq(name_at(real[_i].x, real[_i].y + 1, real[_i].z), "air");
}
