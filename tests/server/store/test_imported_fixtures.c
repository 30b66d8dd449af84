// The saved worlds of imported land, as the server and scripts/read_world.py read them.
//
// format-3-voxels.db is the scene of test_minecraft.c, with a brick in the air and a hole in the
// hill. Every later version must read it, so neither it nor the hashes here may ever change.
// test_real_land.c holds the same for format-3.db.
#include "common/paths.h"
#include "tests/support/real_land.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <inttypes.h>
#include <xxhash.h>

static RealLand *open_voxels(void)
{
    Buffer file = {0};
    Error error;
    ck_assert(file_read(TEST_SOURCE_DIR "/tests/fixtures/format-3-voxels.db", MIB, &file, &error));
    ck_assert(file_write(SAVE_PATH, buffer_bytes(&file), 0644, &error));
    ARRAY_FREE(&file);
    return real_land_open(SAVE_PATH);
}

TEST(stored_voxels_keep_their_hashes)
{
    static const struct {
        ChunkPos pos;
        uint64_t hash;
    } golden[] = {
        {{-2, -1, 0, 0}, 0xD0D8F44C62F0520B},  {{-1, 0, 1, 0}, 0x0A8E9855456CA3FC},
        {{0, 0, 1, 0}, 0xF8A0543E347D54FD},    {{1, -1, -1, 0}, 0x1C2DE9B1880CA500},
        {{900, -2, 7, 0}, 0x4BAC1099A7A42A0B},
    };
    static Chunk chunk;
    RealLand *land = open_voxels();
    for (size_t i = 0; i < COUNT_OF(golden); i++) {
        sampler_chunk(land->sampler, golden[i].pos, &chunk);
        uint64_t hash = XXH3_64bits(&chunk, sizeof chunk);
        ck_assert_msg(hash == golden[i].hash, "chunk %zu hashes to 0x%016" PRIX64, i, hash);
    }
    real_land_close(land);
}

TEST(edits_on_stored_voxels_are_there_and_can_be_taken_back)
{
    real_land_close(open_voxels());
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
    ck_assert_int_eq(count_edits(SAVE_PATH, "1"), 2);
    ck_assert_int_eq(count_edits(SAVE_PATH, "y = 60 AND material = 'brick'"), 1);
    // Rows remain if the land is no longer what the edits replaced.
    SAVE_TOOL_EXITS(0, "rollback", SAVE_PATH, "--player", "Builder");
    ck_assert_int_eq(count_edits(SAVE_PATH, "1"), 0);
}

static const char *python_land(int32_t x, int32_t z)
{
    static Outcome outcome;
    char east[16], south[16];
    snprintf(east, sizeof east, "%d", x);
    snprintf(south, sizeof south, "%d", z);
    const char *script = TEST_SOURCE_DIR "/scripts/read_world.py";
    process_run(ARGS("/usr/bin/python3", script, "--land", east, south, SAVE_PATH), NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%s", outcome.log);
    return outcome.out;
}

TEST(the_documented_format_is_enough_to_read_stored_voxels)
{
    // Under the roof, the pole, the cave, the shore and the open sea.
    static const VoxelPos columns[] = {
        {-20, 0, 40}, {-44, 0, 9}, {-30, 0, 60}, {20, 0, -7}, {9000, 0, 0}};
    RealLand *land = open_voxels();
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        Buffer layers = {0};
        VoxelPos at = columns[i];
        int below = -1;
        for (at.y = WORLD_MIN_Y; at.y < WORLD_END_Y; at.y++) {
            Material material = sampler_voxel(land->sampler, at);
            if (material != below)
                buffer_printf(&layers, "%d %d\n", at.y, material);
            below = material;
        }
        const char *printed = python_land(at.x, at.z);
        ck_assert_str_eq(printed, (const char *)layers.items);
        ARRAY_FREE(&layers);
    }
    real_land_close(land);
}

TEST(the_documented_format_is_enough_to_read_elevation)
{
    // The summit, the lake, the hollow and a wood.
    static const VoxelPos columns[] = {{0, 0, 0}, {0, 0, 2496}, {0, 0, -2560}, {-2048, 0, -96}};
    const double roughness = 12; // metres that smoothing and gullies may add to a stored height
    island_copy(SAVE_PATH);
    RealLand *land = real_land_open(SAVE_PATH);
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        Surface surface = sampler_surface(land->sampler, columns[i].x, columns[i].z);
        const char *printed = python_land(columns[i].x, columns[i].z);
        ck_assert_double_eq_tol(strtod(printed + strlen("ground"), NULL), surface.height,
                                roughness);
        ck_assert_int_eq(strstr(printed, "water 150\n") != NULL,
                         surface.from_above == MATERIAL_WATER);
    }
    real_land_close(land);
}
