#include "common/movement.h"
#include "common/random.h"
#include "tests/support/test.h"

// Ground at y = 0, a step at x = 10, a wall two high at x = 20, a pool for -30 <= x < -10, and
// nothing known from z = 100 on.
static Space course(void *context, VoxelPos voxel)
{
    (void)context;
    if (voxel.z >= 100)
        return SPACE_UNKNOWN;
    if (voxel.x >= -30 && voxel.x < -10 && voxel.y >= -8 && voxel.y < 0)
        return SPACE_WATER;
    return voxel.y < (voxel.x >= 20 ? 3 : voxel.x >= 10 ? 1 : 0) ? SPACE_SOLID : SPACE_AIR;
}

static const LandProbe land = {course, NULL};

static Body moved(Body body, MoveInput input, double seconds)
{
    for (int step = 0; step < seconds * MOVE_RATE; step++)
        body_step(&body, &input, 500, land);
    return body;
}

static Body standing_at(double x, double y)
{
    return moved((Body){.position = {x, y, 0.5}}, (MoveInput){0}, 0.1);
}

TEST(a_long_fall_ends_exactly_on_the_ground)
{
    Body body = moved(standing_at(0, 300), (MoveInput){0}, 10);
    ck_assert(body.on_ground);
    ck_assert_double_eq(body.position.y, 0);
}

TEST(a_walker_climbs_one_metre_but_not_two)
{
    Body body = moved(standing_at(0, 0), (MoveInput){.x = 4}, 8);
    ck_assert_double_eq(body.position.y, 1);
    ck_assert_double_eq_tol(body.position.x, 20 - BODY_HALF_WIDTH, 1e-9);
}

TEST(no_wish_is_faster_than_a_run_or_the_top_flying_speed)
{
    Body runner = moved(standing_at(0, 0), (MoveInput){.z = -1e9F}, 10);
    ck_assert(-runner.position.z > 75 && -runner.position.z <= 10 * BODY_RUN_SPEED);
    Body flyer = moved(standing_at(0, 50), (MoveInput){.z = -3e38F, .mode = MOVE_FLY}, 2);
    ck_assert_double_eq_tol(flyer.position.z, 0.5 - 1000, 1e-6);
}

TEST(a_jump_clears_a_metre)
{
    Body body = standing_at(0, 0);
    double highest = 0;
    for (int step = 0; step < MOVE_RATE; step++) {
        body_step(&body, &(MoveInput){.y = step == 0}, 500, land);
        highest = MAX(highest, body.position.y);
    }
    ck_assert(highest > 1.1 && highest < 2 && body.on_ground);
}

TEST(a_swimmer_sinks_slowly_and_can_climb_out)
{
    Body body = moved(standing_at(-20, -2), (MoveInput){0}, 2);
    ck_assert(body.in_water && body.position.y > -5 && body.position.y < -2);
    body = moved(body, (MoveInput){.x = 4, .y = 1}, 5);
    body = moved(body, (MoveInput){0}, 1);
    ck_assert(!body.in_water && body.on_ground && body.position.y == 0);
}

TEST(fast_flight_is_stopped_by_the_land_and_a_ghost_is_not)
{
    ck_assert_double_eq(
        moved(standing_at(0, 95), (MoveInput){.y = -500, .mode = MOVE_FLY}, 1).position.y, 0);
    Body ghost = moved(standing_at(0, 95), (MoveInput){.y = -500, .mode = MOVE_GHOST}, 5);
    ck_assert_double_eq(ghost.position.y, WORLD_MIN_Y);
}

TEST(a_walker_waits_for_land_that_has_not_arrived)
{
    Body body = moved((Body){.position = {0, 40, 150}}, (MoveInput){.x = 4}, 5);
    ck_assert(body.position.x == 0 && body.position.y == 40);
    ck_assert(moved(standing_at(0, 0), (MoveInput){.z = 8}, 20).position.z < 100);
}

TEST(a_buried_body_rises_to_the_surface)
{
    ck_assert_double_eq(moved(standing_at(0, -30), (MoveInput){0}, 2).position.y, 0);
}

static Space rubble(void *context, VoxelPos voxel)
{
    (void)context;
    uint64_t hash = random_mix(chunk_key((ChunkPos){voxel.x, voxel.y, voxel.z, 0}));
    return voxel.y < 0 || (voxel.y < 12 && hash % 9 == 0) ? SPACE_SOLID : SPACE_AIR;
}

TEST_LOOP(no_steps_put_a_body_inside_a_solid, 2)
{
    Random random = {1};
    Body body = {.position = {_i ? WORLD_MIN_X + 3 : 0, 14, 0}};
    MoveInput input = {0};
    for (int step = 0; step < 30000; step++) {
        if (step % 15 == 0)
            input = (MoveInput){
                (float)random_between(&random, -40, 40), (float)random_between(&random, -40, 20),
                (float)random_between(&random, -40, 40), .mode = step % 4 ? MOVE_WALK : MOVE_FLY};
        body_step(&body, &input, 500, (LandProbe){rubble, NULL});
        VoxelBox box = body_box(body.position);
        REQUIRE(box_in_world(box), "outside the world at step %d", step);
        for (int32_t z = box.min.z; z <= box.max.z; z++)
            for (int32_t y = box.min.y; y <= box.max.y; y++)
                for (int32_t x = box.min.x; x <= box.max.x; x++)
                    REQUIRE(rubble(NULL, (VoxelPos){x, y, z}) == SPACE_AIR, "step %d", step);
    }
}

TEST(a_ray_finds_the_first_solid_and_the_face_it_enters_by)
{
    RayHit hit;
    ck_assert(land_raycast(land, (Point){15.5, 2.5, -0.5}, point_from_angles(90, 0), 5, &hit));
    ck_assert(hit.voxel.x == 20 && hit.voxel.y == 2 && hit.voxel.z == -1 && hit.face == FACE_WEST);
    ck_assert(!land_raycast(land, (Point){14.5, 2.5, 0.5}, (Point){1, 0, 0}, 5, &hit));
    ck_assert(land_raycast(land, (Point){-20.5, 1, 0.5}, (Point){0, -1, 0}, 20, &hit));
    ck_assert(hit.voxel.y == -9 && hit.face == FACE_UP);
}
