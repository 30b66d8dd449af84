#include "client/mesh/batches.h"
#include "common/random.h"
#include "tests/support/test.h"

static const DrawRules rules = {
    .faces = ALL_FACES, .by_facing = true, .quads_per_record = 1, .range = INFINITY, .close = 100};

// Range `face` starts at quad 10 * id + face, which tells the commands apart.
static Batch whole_chunk(ChunkPos pos, uint32_t id)
{
    Batch batch = {.origin = chunk_origin(pos), .level = (uint8_t)pos.level, .high = CHUNK_SIZE};
    for (Face face = 0; face < FACE_COUNT; face++)
        batch.ranges[face] = (QuadRange){10 * id + face, 1};
    return batch;
}

// A bit for each face that is drawn of a lone chunk.
static unsigned faces_drawn(ChunkPos pos, const Frustum *frustum)
{
    Batches batches = {0};
    BatchHandle handle = 0;
    Batch batch = whole_chunk(pos, 0);
    batches_set(&batches, &handle, &batch);
    DrawList list = {0};
    draw_list_add(&list, &batches, frustum, &rules);
    unsigned faces = 0;
    ARRAY_EACH (command, &list.commands)
        faces |= 1U << command->base_vertex / QUAD_VERTICES;
    draw_list_free(&list);
    batches_free(&batches);
    return faces;
}

TEST(whatever_a_ray_within_the_picture_reaches_is_drawn_at_any_field_of_view)
{
    Random random = {3};
    for (int trial = 0; trial < 20000; trial++) {
        Point eye = {1e6 * random_unit(&random), 4000 * random_unit(&random), -5e5};
        Frustum view =
            frustum_make(eye, 360 * random_unit(&random), 180 * random_unit(&random) - 90,
                         5 + 165 * random_unit(&random), 0.5 + 3 * random_unit(&random));
        double x = (random_next(&random) & 1 ? 0.999 : -0.999) * view.spread_x;
        double y = (2 * random_unit(&random) - 1) * view.spread_y;
        double depth = pow(2, 12 * random_unit(&random));
        double ray[3];
        for (int axis = 0; axis < 3; axis++)
            ray[axis] = depth * (view.forward[axis] + x * view.right[axis] + y * view.up[axis]);
        VoxelPos hit = voxel_of_point((Point){eye.x + ray[0], eye.y + ray[1], eye.z + ray[2]});
        unsigned faces = faces_drawn(chunk_of_voxel(hit, random_between(&random, 0, 6)), &view);
        for (int axis = 0; axis < 3; axis++)
            REQUIRE(faces >> (2 * axis + (ray[axis] < 0)) & 1, "culled in trial %d", trial);
    }
}

// A shadow's frustum has its eye far from its anchor.
TEST_LOOP(a_batch_is_sighted_among_many_if_it_is_alone, 2)
{
    static BatchHandle handles[3000];
    Random random = {_i};
    Batches batches = {0};
    for (size_t i = 0; i < 2 * COUNT_OF(handles); i++) {
        ChunkPos pos = {random_between(&random, -9, 9), random_between(&random, -3, 3),
                        random_between(&random, -9, 9), random_between(&random, 0, 3)};
        Batch batch = whole_chunk(pos, 0);
        batches_set(&batches, &handles[i % COUNT_OF(handles)], &batch);
        batches_remove(&batches, &handles[random_next(&random) % COUNT_OF(handles)]);
    }
    Frustum view = frustum_make((Point){10.9, 20.9, -30.1}, 40, -10, 70, 1.5);
    view.fraction[0] += (float)_i * 200;
    DrawList list = {0};
    draw_list_sight(&list, &batches, &view, &rules);
    size_t seen = 0;
    for (uint32_t i = 0; i < batches.count; i++)
        if (frustum_meets(&view, batch_bounds(&batches.items[i], &view)))
            REQUIRE(seen < list.seen.count && list.seen.items[seen++].batch == i, "%u is missed",
                    i);
    ck_assert(seen == list.seen.count && seen > 100 && seen < batches.count / 2);
    draw_list_free(&list);
    batches_free(&batches);
}

TEST(what_is_behind_the_eye_or_faces_away_is_not_drawn)
{
    Frustum east = frustum_make((Point){-100, 100, 16}, 90, 0, 100, 1);
    ck_assert_uint_eq(faces_drawn((ChunkPos){0}, &east),
                      1 << FACE_WEST | 1 << FACE_UP | 1 << FACE_NORTH | 1 << FACE_SOUTH);
    ck_assert_uint_eq(faces_drawn((ChunkPos){-9, 3, 0, 0}, &east), 0);
    ck_assert_uint_eq(faces_drawn((ChunkPos){0, 3, 20, 0}, &east), 0);
}

TEST(batches_come_nearest_first_and_their_handles_survive_removals)
{
    Batches batches = {0};
    BatchHandle handles[8] = {0};
    static const uint32_t order[8] = {5, 2, 7, 0, 3, 6, 1, 4};
    for (int i = 0; i < 8; i++) {
        Batch batch = whole_chunk((ChunkPos){1 << order[i], 0, 0, 0}, order[i]);
        batches_set(&batches, &handles[order[i]], &batch);
    }
    batches_remove(&batches, &handles[2]);
    batches_set(&batches, &handles[4], &(Batch){0});
    batches_remove(&batches, &handles[1]);

    DrawList list = {0};
    Frustum east = frustum_make((Point){0, 16, 16}, 90, 0, 70, 1);
    DrawSpan span = draw_list_add(&list, &batches, &east, &rules);
    static const uint32_t expected[] = {0, 3, 5, 6, 7};
    ck_assert_uint_eq(list.places.count, COUNT_OF(expected));
    ARRAY_EACH (command, &list.commands)
        ck_assert_uint_eq(command->base_vertex / QUAD_VERTICES / 10,
                          expected[command->base_instance]);
    ck_assert_uint_eq(span.close_count, span.count / COUNT_OF(expected));
    draw_list_free(&list);
    batches_free(&batches);
}

TEST(a_range_too_long_for_the_indices_is_split)
{
    Batches batches = {0};
    BatchHandle handle = 0;
    batches_set(&batches, &handle,
                &(Batch){.high = CHUNK_SIZE, .ranges[FACE_UP] = {7, COMMAND_MAX_QUADS + 5}});
    DrawList list = {0};
    Frustum inside = frustum_make((Point){1, 1, 1}, 0, 0, 70, 1);
    ck_assert_uint_eq(draw_list_add(&list, &batches, &inside, &rules).count, 2);
    ck_assert_uint_eq(list.commands.items[1].index_count / QUAD_INDICES, 5);
    ck_assert_uint_eq(list.commands.items[1].base_vertex / QUAD_VERTICES, 7 + COMMAND_MAX_QUADS);
    draw_list_free(&list);
    batches_free(&batches);
}
