#include "client/core/far_ray.h"
#include "common/point.h"
#include "common/random.h"
#include "proto/codec.h"
#include "tests/support/test.h"

static Chunk chunk;

static void load(Replica *replica, ChunkPos pos)
{
    Buffer list = {0};
    Wire wire = wire_writer(&list);
    Codec *codec = codec_create();
    Blob *payload = codec_encode(codec, &chunk);
    wire_chunk_pos(&wire, &(ChunkPos){.level = pos.level}, &pos);
    wire_load(&wire, &(LoadEntry){1, false, blob_bytes(payload)});
    Message message = {MESSAGE_LOAD, .batch = {(uint8_t)pos.level, buffer_bytes(&list)}};
    ck_assert(replica_take(replica, &message));
    blob_release(payload);
    codec_destroy(codec);
    ARRAY_FREE(&list);
}

static bool is_solid_at(Replica *replica, Point point)
{
    Cell cell;
    int level;
    if (!replica_cell(replica, voxel_of_point(point), &cell, &level))
        return false;
    double height = ldexp(point.y, -level);
    return (height - floor(height)) * FILL_STEPS < cell_fill(cell);
}

static Point along(FarRay ray, double metres)
{
    return point_add(ray.origin, point_scale(ray.direction, metres));
}

TEST(a_ray_through_three_levels_and_a_gap_stops_where_tiny_steps_do)
{
    static const ChunkPos held[] = {{-1, 0, -1, 0}, {0, 0, -1, 1}, {1, 0, -1, 2}};
    Random random = {17};
    Replica *replica = replica_create();
    for (size_t i = 0; i < COUNT_OF(held); i++) {
        for (int index = 0; index < CHUNK_VOLUME; index++) {
            int fill = held[i].level ? 1 + (int)(random_unit(&random) * FILL_STEPS) : FILL_STEPS;
            bool solid = random_unit(&random) < 0.02;
            chunk_set_cell(&chunk, index, cell_make(MATERIAL_STONE, solid ? fill : 0, false));
        }
        load(replica, held[i]);
    }
    int hits[3] = {0};
    for (int trial = 0; trial < 200; trial++) {
        FarRay ray = {
            {-40, 32 * random_unit(&random), -32 * random_unit(&random)},
            point_from_angles(75 + 15 * random_unit(&random), 20 * random_unit(&random) - 5),
            300,
            false};
        FarHit hit;
        bool found = far_ray_cast(replica, ray, &hit);
        for (int step = 0; step * 0.05 < (found ? hit.metres : ray.range); step++)
            REQUIRE(!is_solid_at(replica, along(ray, step * 0.05)), "ray %d passed land", trial);
        if (!found)
            continue;
        Point inside = along(ray, hit.metres + 1e-5);
        ck_assert(is_solid_at(replica, inside));
        ck_assert(box_contains((VoxelBox){hit.voxel, hit.voxel}, voxel_of_point(inside)));
        hits[(hit.voxel.x >= 0) + (hit.voxel.x >= 128)]++;
    }
    ck_assert(hits[0] > 5 && hits[1] > 5 && hits[2] > 5);
    replica_destroy(replica);
}

TEST(a_ray_leaves_the_land_that_it_starts_in_and_may_pass_trees)
{
    Replica *replica = replica_create();
    chunk_fill(&chunk, MATERIAL_AIR);
    memset(chunk.material + 28, MATERIAL_STONE, 4);
    chunk.material[10] = MATERIAL_OAK_LEAVES;
    chunk.material[3] = MATERIAL_WATER;
    chunk.material[2] = MATERIAL_SAND;
    load(replica, (ChunkPos){0});
    FarRay down = {{0.5, 31.5, 0.5}, {0, -1, 0}, 100, false};
    FarHit hit;
    ck_assert(far_ray_cast(replica, down, &hit) && hit.voxel.y == 10 && hit.face == FACE_UP);
    down.passes_plants = true;
    ck_assert(far_ray_cast(replica, down, &hit) && hit.material == MATERIAL_SAND);
    ck_assert_double_eq(hit.metres, 28.5);
    down.range = 28;
    ck_assert(!far_ray_cast(replica, down, &hit));
    replica_destroy(replica);
}
