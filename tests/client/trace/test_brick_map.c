#include "client/trace/brick_map.h"
#include "client/trace/open_boxes.h"
#include "common/random.h"
#include "tests/support/test.h"

static BrickMap map;
static Workbench bench;

// Rough ground of many materials, so that few bricks are alike.
static void make_chunk(uint64_t seed)
{
    Random random = {seed};
    for (int column = 0; column < CHUNK_AREA; column++) {
        int height = random_between(&random, 8, 20);
        for (int y = 0; y < CHUNK_SIZE; y++) {
            Material solid = (Material)random_between(&random, MATERIAL_STONE, MATERIAL_SNOW);
            chunk_set_cell(&bench.chunk, column * CHUNK_SIZE + y,
                           cell_make(solid, y < height ? FILL_STEPS : 0, y < 12));
        }
    }
}

static SinkHandle keep_chunk(int level)
{
    size_t size;
    void *built = map.sink.build(&bench, level, &size);
    SinkHandle handle = map.sink.keep(&map.sink, built);
    free(built);
    return handle;
}

static SinkHandle show(ChunkPos pos, uint64_t seed)
{
    make_chunk(seed);
    SinkHandle handle = keep_chunk(pos.level);
    map.sink.show(&map.sink, pos, handle);
    brick_map_commit(&map);
    return handle;
}

static void remove_chunk(ChunkPos pos, SinkHandle handle)
{
    map.sink.hide(&map.sink, pos);
    map.sink.release(&map.sink, handle);
    brick_map_commit(&map);
}

static void assert_shown(ChunkPos pos, uint64_t seed, bool present)
{
    make_chunk(seed);
    for (int index = 0; index < CHUNK_VOLUME; index += 7)
        REQUIRE(brick_map_material(&map, chunk_voxel_at(pos, index)) ==
                    (present ? bench.chunk.material[index] : MATERIAL_AIR),
                "cell %d of a chunk of level %d is wrong", index, pos.level);
}

TEST(chunks_of_every_level_are_found_anywhere_and_leave_nothing_behind)
{
    brick_map_open(&map, (size_t)8 * MIB);
    ChunkPos places[LEVEL_COUNT];
    SinkHandle handles[LEVEL_COUNT];
    for (int level = 0; level < LEVEL_COUNT; level++) {
        VoxelPos voxel = {WORLD_MIN_X + level * 190001, level % 2 ? -1 : 700,
                          level % 3 ? WORLD_MIN_Z : WORLD_END_Z - 1};
        places[level] = chunk_of_voxel(voxel, level);
        handles[level] = show(places[level], (uint64_t)level);
    }
    for (int level = 0; level < LEVEL_COUNT; level++) {
        assert_shown(places[level], (uint64_t)level, true);
        remove_chunk(places[level], handles[level]);
        assert_shown(places[level], (uint64_t)level, false);
    }
    ck_assert_uint_eq(map.pool.brick_count, 0);
    ck_assert_uint_eq(map.pool.page_count, MAP_ROOTS);
    brick_map_close(&map);
}

TEST(equal_bricks_are_kept_once_and_until_their_last_use_ends)
{
    const ChunkPos first = {0, 0, 0, 0}, second = {5, 0, 0, 0};
    brick_map_open(&map, MIB);
    SinkHandle handle = show(first, 1);
    size_t bricks = map.pool.brick_count;
    ck_assert_uint_gt(bricks, 200);
    show(second, 1);
    ck_assert_uint_eq(map.pool.brick_count, bricks);
    remove_chunk(first, handle);
    show(first, 2); // it would take the place of whatever had been freed
    assert_shown(second, 1, true);
    brick_map_close(&map);
}

TEST(a_full_pool_leaves_whole_chunks_out_and_takes_others_once_there_is_room)
{
    enum {
        CHUNKS = 40
    };
    SinkHandle handles[CHUNKS];
    brick_map_open(&map, MIB / 2);
    size_t missing = 0;
    for (int i = 0; i < CHUNKS; i++)
        missing += (handles[i] = show((ChunkPos){i % 8, 0, i / 8, 0}, (uint64_t)i)) == 0;
    ck_assert(missing > 0 && missing < CHUNKS - 5);
    ck_assert_uint_eq(map.left_out, missing);
    ck_assert_uint_le(brick_pool_extent(&map.pool), MIB / 2);
    for (int i = 0; i < CHUNKS; i++)
        assert_shown((ChunkPos){i % 8, 0, i / 8, 0}, (uint64_t)i, handles[i] != 0);
    for (int i = 0; i < CHUNKS; i++)
        remove_chunk((ChunkPos){i % 8, 0, i / 8, 0}, handles[i]);
    ck_assert_uint_eq(map.pool.page_count, MAP_ROOTS);
    show((ChunkPos){-9, 1, 3, 4}, 99);
    assert_shown((ChunkPos){-9, 1, 3, 4}, 99, true);
    brick_map_close(&map);
}

static void copy_run(void *context, size_t offset, size_t size, const void *bytes)
{
    memcpy((uint8_t *)context + offset, bytes, size);
}

TEST(the_runs_that_are_flushed_keep_a_copy_of_the_pool_equal_to_it)
{
    static uint8_t copy[2 * MIB];
    SinkHandle handles[8] = {0};
    Random random = {5};
    brick_map_open(&map, sizeof copy);
    for (int round = 0; round < 40; round++) {
        int i = random_between(&random, 0, COUNT_OF(handles) - 1);
        ChunkPos pos = {i * 100, 0, 0, 0};
        remove_chunk(pos, handles[i]);
        handles[i] = round % 3 ? show(pos, (uint64_t)round) : 0;
        brick_pool_flush(&map.pool, copy_run, copy);
        ck_assert(memcmp(copy, map.pool.memory, brick_pool_extent(&map.pool)) == 0);
    }
    brick_map_close(&map);
}

static int reach_of(Entry entry, Face face, int shift)
{
    return (int)(entry >> (ENTRY_BOX_SHIFT + face * shift)) & ((1 << shift) - 1);
}

// Returns the box's volume.
static int check_box(const Entry *grid, int shift, int x, int y, int z)
{
    Entry entry = grid[grid_place(x, y, z, shift)];
    VoxelBox box = {{x - reach_of(entry, FACE_WEST, shift), y - reach_of(entry, FACE_DOWN, shift),
                     z - reach_of(entry, FACE_NORTH, shift)},
                    {x + reach_of(entry, FACE_EAST, shift), y + reach_of(entry, FACE_UP, shift),
                     z + reach_of(entry, FACE_SOUTH, shift)}};
    int last = (1 << shift) - 1;
    VoxelBox whole = {{0, 0, 0}, {last, last, last}};
    REQUIRE(box_contains(whole, box.min) && box_contains(whole, box.max), "a box leaves its grid");
    for (VoxelPos at = box.min; at.z <= box.max.z; at.z++)
        for (at.y = box.min.y; at.y <= box.max.y; at.y++)
            for (at.x = box.min.x; at.x <= box.max.x; at.x++)
                REQUIRE(entry_material(grid[grid_place(at.x, at.y, at.z, shift)]) ==
                            entry_material(entry),
                        "a box holds two things");
    return (int)box_volume(box);
}

TEST_LOOP(a_box_holds_only_the_air_or_water_of_its_entry_and_all_of_an_empty_grid, 2)
{
    int shift = _i ? GRID_SHIFT : BRICK_SHIFT, size = 1 << shift, volume = size * size * size;
    Random random = {3};
    for (int others = 0; others < 60; others++) {
        Entry grid[GRID_VOLUME] = {0};
        for (int i = 0; i < others; i++)
            grid[random_between(&random, 0, volume - 1)] =
                entry_of_cell((Cell){i % 2 ? MATERIAL_WATER : MATERIAL_STONE, 0});
        open_boxes_fill(grid, shift);
        for (int i = 0; i < volume; i++)
            if (!(grid[i] & ENTRY_SOLID))
                REQUIRE(check_box(grid, shift, i % size, i / size / size, i / size % size) ==
                                volume ||
                            others > 0,
                        "an empty grid is more than one box");
    }
}
