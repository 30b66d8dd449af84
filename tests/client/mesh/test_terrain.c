#include "common/random.h"
#include "server/stream/rings.h"
#include "tests/support/test.h"
#include "tests/support/workshop.h"

enum {
    GROUND = 40, // metres: whole cells up to level 3
    NO_LIMIT = 1 << 24,
};

static Workshop shop;
static Chunk chunk;

static void load(ChunkPos pos, bool near)
{
    Blob *payload = codec_encode(shop.codec, &chunk);
    terrain_load(shop.terrain, pos, payload);
    if (pos.level == 0)
        near_band_load(shop.band, pos, payload, near);
    blob_release(payload);
}

static void load_plain(const ChunkList *list, bool near)
{
    ARRAY_EACH (pos, list) {
        int cells = CLAMP((GROUND - chunk_origin(*pos).y) >> pos->level, 0, CHUNK_SIZE);
        chunk_fill(&chunk, MATERIAL_AIR);
        for (size_t column = 0; column < CHUNK_AREA; column++)
            memset(&chunk.material[column * CHUNK_SIZE], MATERIAL_STONE, cells);
        load(*pos, near);
    }
}

static void deliver(const RingChanges *changes)
{
    load_plain(&changes->load_far, false);
    load_plain(&changes->load_near, true);
    ARRAY_EACH (pos, &changes->promote)
        near_band_set_near(shop.band, *pos, true);
    ARRAY_EACH (pos, &changes->demote)
        near_band_set_near(shop.band, *pos, false);
    ARRAY_EACH (pos, &changes->unload) {
        terrain_unload(shop.terrain, *pos);
        near_band_unload(shop.band, *pos);
    }
}

// How many of the quads that would be drawn are the ground at a place.
static int tops_at(int32_t x, int32_t z)
{
    int count = 0;
    ARRAY_EACH (batch, terrain_batches(shop.terrain, LAYER_LAND)) {
        int cell_x = (x - batch->origin.x) >> batch->level;
        int cell_z = (z - batch->origin.z) >> batch->level;
        if (cell_x < 0 || cell_x >= CHUNK_SIZE || cell_z < 0 || cell_z >= CHUNK_SIZE)
            continue;
        QuadRange range = batch->ranges[FACE_UP];
        for (uint32_t i = range.first; i < range.first + range.count; i++) {
            QuadSpan corner = quad_corner(shop.memory.quads[i]);
            QuadSpan size = quad_size(shop.memory.quads[i]);
            count += cell_x >= corner.x && cell_x < corner.x + size.x && cell_z >= corner.z &&
                     cell_z < corner.z + size.z &&
                     batch->origin.y + (corner.y << batch->level) / FILL_STEPS == GROUND;
        }
    }
    return count;
}

TEST_LOOP(the_ground_is_drawn_exactly_once_in_every_frame_of_a_flight, 2)
{
    workshop_open(&shop, NO_LIMIT);
    View view = view_doubling(1, 2, 512);
    Rings *rings = rings_create();
    RingChanges changes = {0};
    Random random = {_i};
    Point eye = {0, GROUND + 2, 0};
    rings_jump(rings, &view, eye, &changes);
    deliver(&changes);
    workshop_finish(&shop);
    uint32_t first_size = shop.slots.used;
    for (int frame = 0; frame < 120; frame++) {
        eye = (Point){eye.x + random_between(&random, -4, 12), GROUND + 2 + _i * (frame % 40) * 5,
                      eye.z + random_between(&random, -12, 4)};
        rings_move(rings, eye, &changes);
        deliver(&changes);
        workshop_step(&shop, random_between(&random, 1, 40));
        for (int sample = 0; sample < 60; sample++) {
            int spread = sample % 2 ? 60 : 200;
            int32_t x = (int32_t)eye.x + random_between(&random, -spread, spread);
            int32_t z = (int32_t)eye.z + random_between(&random, -spread, spread);
            REQUIRE(tops_at(x, z) == 1, "%d,%d is drawn %d times in frame %d", x, z, tops_at(x, z),
                    frame);
        }
    }
    rings_jump(rings, &view, (Point){0, GROUND + 2, 0}, &changes);
    deliver(&changes);
    workshop_finish(&shop);
    ck_assert(terrain_settled(shop.terrain));
    ck_assert_uint_eq(shop.slots.used, first_size);
    ring_changes_free(&changes);
    rings_destroy(rings);
    workshop_close(&shop);
}

static bool first_chunk_shows_its_east_wall(void)
{
    workshop_finish(&shop);
    ARRAY_EACH (batch, terrain_batches(shop.terrain, LAYER_LAND))
        if (batch->origin.x == 0 && batch->ranges[FACE_EAST].count > 0)
            return true;
    return false;
}

TEST(the_wall_between_two_chunks_of_rock_follows_each_load_edit_and_swap_of_one_of_them)
{
    workshop_open(&shop, NO_LIMIT);
    chunk_fill(&chunk, MATERIAL_STONE);
    const ChunkPos east = {1, 0, 0, 1};
    load((ChunkPos){0, 0, 0, 1}, false);
    ck_assert(first_chunk_shows_its_east_wall());
    load(east, false);
    ck_assert(!first_chunk_shows_its_east_wall());
    terrain_unload(shop.terrain, east);
    ck_assert(first_chunk_shows_its_east_wall());
    load(east, false);
    ck_assert(!first_chunk_shows_its_east_wall());

    chunk.material[cell_index(0, 9, 9)] = MATERIAL_AIR;
    load(east, false);
    ck_assert(first_chunk_shows_its_east_wall());

    chunk_fill(&chunk, MATERIAL_STONE);
    for (int octant = 0; octant < 8; octant++)
        load(chunk_child(east, octant), false);
    terrain_unload(shop.terrain, east);
    ck_assert(!first_chunk_shows_its_east_wall());
    workshop_close(&shop);
}

TEST(chunks_that_are_unloaded_together_leave_a_few_at_a_time_unless_they_come_back)
{
    workshop_open(&shop, NO_LIMIT);
    chunk_fill(&chunk, MATERIAL_STONE);
    for (int x = 0; x < 100; x++)
        load((ChunkPos){x, 0, 0, 1}, false);
    workshop_finish(&shop);
    for (int x = 0; x < 100; x++)
        terrain_unload(shop.terrain, (ChunkPos){x, 0, 0, 1});
    ck_assert(!terrain_settled(shop.terrain));
    workshop_step(&shop, 10);
    size_t shown = terrain_counts(shop.terrain, 1).shown;
    ck_assert(shown >= 90 && shown < 100);
    load((ChunkPos){50, 0, 0, 1}, false);
    workshop_finish(&shop);
    ck_assert_uint_eq(terrain_counts(shop.terrain, 1).shown, 1);
    ck_assert(terrain_settled(shop.terrain));
    workshop_close(&shop);
}

TEST(a_result_for_a_chunk_that_is_no_longer_wanted_is_dropped)
{
    workshop_open(&shop, NO_LIMIT);
    chunk_fill(&chunk, MATERIAL_AIR);
    chunk.material[99] = MATERIAL_BRICK;
    load((ChunkPos){0}, true);
    workshop_step(&shop, 1);
    ck_assert_uint_eq(terrain_counts(shop.terrain, 0).deferred, 1);
    terrain_unload(shop.terrain, (ChunkPos){0});
    near_band_unload(shop.band, (ChunkPos){0});
    terrain_commit(shop.terrain);
    workshop_finish(&shop);
    ck_assert_uint_eq(shop.memory.written, 0);
    ck_assert(terrain_settled(shop.terrain));
    workshop_close(&shop);
}

TEST(a_payload_that_is_not_a_chunk_is_drawn_as_air)
{
    workshop_open(&shop, NO_LIMIT);
    Blob *junk = blob_create((Bytes){(const uint8_t *)"\xFFnot a chunk", 12});
    terrain_load(shop.terrain, (ChunkPos){0}, junk);
    near_band_load(shop.band, (ChunkPos){0}, junk, true);
    blob_release(junk);
    workshop_finish(&shop);
    ck_assert(terrain_settled(shop.terrain));
    ck_assert_uint_eq(terrain_counts(shop.terrain, 0).shown, 1);
    ck_assert_uint_eq(terrain_batches(shop.terrain, LAYER_LAND)->count, 0);
    workshop_close(&shop);
}

TEST(the_costliest_chunks_fill_the_buffer_to_its_limit_and_no_further)
{
    enum {
        LIMIT = 400000,
        CHUNKS = 48
    };
    workshop_open(&shop, LIMIT);
    for (int i = 0; i < CHUNK_VOLUME; i++)
        chunk.material[i] =
            (i + i / CHUNK_SIZE + i / CHUNK_AREA) % 2 ? MATERIAL_STONE : MATERIAL_AIR;
    for (int x = 0; x < CHUNKS; x++)
        load((ChunkPos){x, 0, 0, 0}, x < 4);
    workshop_finish(&shop);
    ck_assert(terrain_settled(shop.terrain));
    ck_assert_uint_eq(terrain_counts(shop.terrain, 0).shown, CHUNKS);
    ck_assert_uint_eq(shop.memory.capacity, LIMIT);
    ck_assert_uint_gt(terrain_batches(shop.terrain, LAYER_LAND)->count, 0);
    workshop_close(&shop);
}
