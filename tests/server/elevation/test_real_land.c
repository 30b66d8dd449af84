// The land of tests/fixtures/format-3.db: an island with a summit of 2,500 m, a lake and a dry
// hollow, and one brick in the air. Neither it nor the hashes here may ever change.
#include "tests/support/edited_land.h"
#include "tests/support/level_judge.h"
#include "tests/support/real_land.h"
#include "tests/support/save_tool.h"
#include "tests/support/test.h"

#include <inttypes.h>
#include <xxhash.h>

static Chunk chunk;

static RealLand *open_island(void)
{
    island_copy("world.db");
    return real_land_open("world.db");
}

// The chunks around the surface, along a line through the island and out to sea at both ends.
static uint64_t hash_line(RealLand *land, int32_t z)
{
    uint64_t hash = 0;
    for (int32_t x = -4200; x <= 4200; x += 90) {
        VoxelPos top = {x, sampler_surface(land->sampler, x, z).height, z};
        for (int32_t rise = -16; rise <= 16; rise += CHUNK_SIZE) {
            sampler_chunk(land->sampler, chunk_of_voxel((VoxelPos){x, top.y + rise, z}, 0), &chunk);
            hash = XXH3_64bits_withSeed(chunk.material, sizeof chunk.material, hash);
        }
    }
    return hash;
}

TEST_LOOP(level_0_is_the_same_for_ever_on_every_code_path, 3)
{
    static const char *const paths[] = {"scalar", "avx2", "avx512"};
    static const struct {
        int32_t z;
        uint64_t hash;
    } lines[] = {{0, 0x585C8D268F943A87}, {2500, 0xC40338AA65582828}, {-2500, 0x0A1FE789728FE603}};
    setenv("FARFIELD_SIMD", paths[_i], true);
    RealLand *land = open_island();
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        uint64_t hash = hash_line(land, lines[i].z);
        ck_assert_msg(hash == lines[i].hash, "z = %d gives 0x%016" PRIX64, lines[i].z, hash);
    }
    real_land_close(land);
}

static void change_world(const char *sql)
{
    Database db;
    ck_assert(db_open(&db, "world.db", SQLITE_OPEN_READWRITE, &(Error){0}));
    db_script(&db, sql);
    ck_assert(db_ok(&db, &(Error){0}));
    db_close(&db);
}

static uint64_t hash_coarse_levels(void)
{
    RealLand *land = real_land_open("world.db");
    uint64_t hash = 0;
    for (int level = 7; level < LEVEL_COUNT; level++) {
        for (int i = 0; i < 8; i++) {
            sampler_chunk(land->sampler, (ChunkPos){-(i & 1), -(i >> 1 & 1), -(i >> 2), level},
                          &chunk);
            hash = XXH3_64bits_withSeed(&chunk, sizeof chunk, hash);
        }
    }
    real_land_close(land);
    return hash;
}

TEST(stored_levels_are_only_a_short_cut)
{
    island_copy("world.db");
    uint64_t stored = hash_coarse_levels();
    change_world("DELETE FROM land WHERE level > 0");
    ck_assert_uint_eq(hash_coarse_levels(), stored);
    change_world("DELETE FROM land");
    ck_assert_uint_ne(hash_coarse_levels(), stored);
}

static void read_voxels(void *world, ChunkPos pos, Chunk *voxels)
{
    (void)world;
    edited_voxels(pos, voxels);
}

static void read_cells(void *world, ChunkPos pos, Chunk *cells)
{
    world_fetch(world, pos, cells);
}

static void read_base(void *world, ChunkPos pos, Chunk *cells)
{
    (void)world;
    sampler_chunk(edited_land()->land.sampler, pos, cells);
}

TEST(coarse_levels_agree_with_their_voxels_under_edits)
{
    // The summit, the lake's shore, the hollow and a wood.
    static const VoxelPos places[] = {{0, 0, 0}, {256, 0, 2432}, {0, 0, -2560}, {2048, 0, 0}};
    RealLand *land = open_island();
    edited_land_use(land->save.base_land, land->sampler);
    World *world = edited_world_open(MIB, NULL);
    Findings found = {0};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        const int32_t side = JUDGED_ALIGNMENT;
        int32_t x = places[i].x, z = places[i].z;
        int32_t y = sampler_surface(land->sampler, x + side / 2, z + side / 2).height;
        int32_t floor = (y & -side) - side;
        VoxelBox scene = {{x, floor, z}, {x + side - 1, floor + 3 * side - 1, z + side - 1}};
        VoxelBox pit = {{x, y - 30, z}, {x + side - 1, scene.max.y - CHUNK_SIZE, z + 69}};
        edited_fill(world, pit.min, box_size(pit), MATERIAL_AIR);
        edited_fill(world, (VoxelPos){x + 90, y - 20, z + 90}, (VoxelPos){3, 90, 3},
                    MATERIAL_BRICK);
        edited_fill(world, (VoxelPos){x, y + 50, z + 80}, (VoxelPos){70, 1, 48}, MATERIAL_BRICK);
        edited_fill(world, (VoxelPos){x + 8, y - 30, z + 8}, (VoxelPos){60, 6, 40}, MATERIAL_WATER);
        judge_levels(&(Trial){read_voxels, read_cells, read_base, world, &pit, 1}, scene, &found);
        edited_undo_all(world);
    }
    ck_assert_msg(found.emptied > 1000 && found.towers > 10 && found.roofs > 100 &&
                      found.pools > 100,
                  "%d emptied, %d towers, %d roofs, %d pools", found.emptied, found.towers,
                  found.roofs, found.pools);
    world_destroy(world);
    real_land_close(land);
}

TEST(the_save_tool_keeps_the_land_and_finds_its_damage)
{
    island_copy("first.db");
    ASSERT_CONTAINS(SAVE_TOOL("info", "first.db"), "land: elevation");
    SAVE_TOOL_EXITS(0, "backup", "first.db", "copy.db");
    SAVE_TOOL_EXITS(0, "rename", "copy.db", "world.db");
    ASSERT_CONTAINS(SAVE_TOOL("check", "world.db"), "ok: 1 edited chunks");
    SAVE_TOOL_EXITS(0, "map", "world.db", "map.png");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "map", "world.db", "map.png", "--turned")->log,
                    "no fourth axis");

    change_world("UPDATE land SET data = substr(data, 1, 99) WHERE level = 0 AND x = 0 AND z = 0;"
                 "UPDATE chunks SET overrides = x'00'");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "check", "world.db")->out, "parcel 0,0,0 of level 0");
    // With its first page lost too.
    FILE *file = fopen("world.db", "r+b");
    ck_assert(file && fwrite((char[512]){0}, 512, 1, file) == 1 && fclose(file) == 0);
    ASSERT_CONTAINS(SAVE_TOOL("salvage", "world.db", "saved.db"), "1 parcels of the imported land");
    ASSERT_CONTAINS(SAVE_TOOL("check", "saved.db"), "ok: 1 edited chunks");

    RealLand *whole = real_land_open("first.db"), *saved = real_land_open("saved.db");
    ck_assert_uint_eq(hash_line(saved, -2500), hash_line(whole, -2500));
    ck_assert_uint_ne(saved->save.base_land->fingerprint, whole->save.base_land->fingerprint);
    real_land_close(whole);
    real_land_close(saved);
}
