#include "client/near/scenery.h"
#include "common/random.h"
#include "tests/support/test.h"
#include "tests/support/workshop.h"

// Eight chunks that meet at the origin, so that edits there cross borders in every direction.
static Chunk chunks[8];
static Workshop shop;

static ChunkPos pos_of(int octant)
{
    return (ChunkPos){(octant & 1) - 1, (octant >> 1 & 1) - 1, (octant >> 2) - 1, 0};
}

// NULL outside the eight.
static Material *voxel_at(VoxelPos voxel)
{
    ChunkPos pos = chunk_of_voxel(voxel, 0);
    int octant = chunk_octant(pos) ^ 7;
    if (chunk_key(pos_of(octant)) != chunk_key(pos))
        return NULL;
    return &chunks[octant].material[cell_index_of_voxel(voxel, 0)];
}

static void open_meadow(void)
{
    workshop_open(&shop, 1 << 24);
    for (int octant = 0; octant < 8; octant++) {
        chunk_fill(&chunks[octant], octant & 2 ? MATERIAL_AIR : MATERIAL_GRASS);
        Blob *payload = codec_encode(shop.codec, &chunks[octant]);
        terrain_load(shop.terrain, pos_of(octant), payload);
        near_band_load(shop.band, pos_of(octant), payload, true);
        blob_release(payload);
    }
}

static void edit(VoxelPos voxel, Material material)
{
    ChunkPos pos = chunk_of_voxel(voxel, 0);
    *voxel_at(voxel) = material;
    Blob *payload = codec_encode(shop.codec, &chunks[chunk_octant(pos) ^ 7]);
    terrain_load(shop.terrain, pos, payload);
    near_band_edit(shop.band, pos, payload,
                   &(VoxelChange){(uint16_t)cell_index_of_voxel(voxel, 0), material}, 1);
    blob_release(payload);
}

static size_t brute_force_faces(void)
{
    size_t count = 0;
    for (int i = 0; i < 8 * CHUNK_VOLUME; i++) {
        VoxelPos voxel = chunk_voxel_at(pos_of(i / CHUNK_VOLUME), i % CHUNK_VOLUME);
        for (Face face = 0; face < FACE_COUNT && material_is_solid(*voxel_at(voxel)); face++) {
            const Material *beside = voxel_at(voxel_neighbour(voxel, face));
            count += beside && !material_is_solid(*beside);
        }
    }
    return count;
}

// Checks each instance that the GPU would draw, and counts them. Meshes' walls are passed over.
static size_t check_drawn_faces(void)
{
    static uint8_t seen[8][CHUNK_VOLUME];
    memset(seen, 0, sizeof seen);
    size_t count = 0;
    ARRAY_EACH (batch, terrain_batches(shop.terrain, LAYER_LAND)) {
        for (Face face = 0; face < FACE_COUNT; face++) {
            for (uint32_t i = 0; i < batch->ranges[face].count; i++) {
                Quad quad = shop.memory.quads[batch->ranges[face].first + i];
                if (quad.place & QUAD_WALL)
                    continue;
                QuadSpan corner = quad_corner(quad);
                VoxelPos voxel = {batch->origin.x + corner.x,
                                  batch->origin.y + corner.y / FILL_STEPS,
                                  batch->origin.z + corner.z};
                voxel = face & 1 ? voxel_neighbour(voxel, face ^ 1) : voxel;
                Material beside = *voxel_at(voxel_neighbour(voxel, face));
                uint8_t *faces =
                    &seen[chunk_octant(chunk_of_voxel(voxel, 0))][cell_index_of_voxel(voxel, 0)];
                REQUIRE(quad_material(quad) == *voxel_at(voxel), "a face has the wrong material");
                REQUIRE(beside == (quad.place & QUAD_WET ? MATERIAL_WATER : MATERIAL_AIR),
                        "a face is buried, or wrong about water");
                REQUIRE(!(*faces >> face & 1), "a face is there twice");
                *faces |= (uint8_t)(1 << face);
                count++;
            }
        }
    }
    return count;
}

TEST_LOOP(the_frontier_kept_by_deltas_equals_a_brute_force_one, 3)
{
    static const Material materials[] = {MATERIAL_AIR, MATERIAL_WATER, MATERIAL_GRASS,
                                         MATERIAL_BRICK};
    open_meadow();
    Random random = {_i};
    for (int round = 0; round < 4; round++) {
        for (int step = 0; step < 100; step++) {
            edit((VoxelPos){random_between(&random, -3, 2), random_between(&random, -3, 2),
                            random_between(&random, -3, 2)},
                 materials[random_between(&random, 0, COUNT_OF(materials) - 1)]);
            // Some searches are in flight while their chunks are edited.
            if (step % 20 == 0) {
                ChunkPos pos = pos_of(random_between(&random, 0, 7));
                near_band_set_near(shop.band, pos, false);
                near_band_set_near(shop.band, pos, true);
            }
            if (step % 7 == 0)
                workshop_step(&shop, 3);
        }
        workshop_finish(&shop);
        ck_assert_uint_eq(check_drawn_faces(), brute_force_faces());
    }
    workshop_close(&shop);
}

TEST(digging_shows_at_once_and_reveals_only_what_becomes_frontier)
{
    open_meadow();
    workshop_finish(&shop);
    size_t before = check_drawn_faces();
    edit((VoxelPos){0, -1, 0}, MATERIAL_AIR);
    ck_assert_uint_eq(near_band_deferred(shop.band), 0);
    near_band_commit(shop.band);
    terrain_commit(shop.terrain);
    ck_assert_uint_eq(check_drawn_faces(), before - 1 + 5);
    workshop_close(&shop);
}

static size_t count_plants(void)
{
    size_t count = 0;
    ARRAY_EACH (batch, terrain_batches(shop.terrain, LAYER_SCENERY))
        count += batch->ranges[FACE_UP].count;
    return count;
}

TEST(scenery_comes_with_promotion_and_goes_with_demotion_or_its_ground)
{
    open_meadow();
    workshop_finish(&shop);
    size_t plants = count_plants();
    ck_assert_uint_gt(plants, 400);
    const Batch *batch = terrain_batches(shop.terrain, LAYER_SCENERY)->items;
    QuadSpan root = quad_corner(shop.memory.quads[batch->ranges[FACE_UP].first]);
    VoxelPos ground = {batch->origin.x + root.x, -1, batch->origin.z + root.z};

    edit(ground, MATERIAL_STONE);
    workshop_finish(&shop);
    ck_assert_uint_eq(count_plants(), plants - 1);
    edit(ground, MATERIAL_GRASS);
    workshop_finish(&shop);
    ck_assert_uint_eq(count_plants(), plants);
    edit((VoxelPos){ground.x, -2, ground.z}, MATERIAL_STONE);
    edit(ground, MATERIAL_AIR);
    workshop_finish(&shop);
    ck_assert_uint_eq(count_plants(), plants - 1);

    for (int near = 0; near < 2; near++) {
        for (int octant = 0; octant < 8; octant++)
            near_band_set_near(shop.band, pos_of(octant), near);
        workshop_finish(&shop);
        ck_assert_uint_eq(count_plants(), near ? plants - 1 : 0);
    }
    workshop_close(&shop);
}
