#include "common/random.h"
#include "server/stream/rings.h"
#include "tests/support/chunk_set.h"
#include "tests/support/test.h"

static Rings *rings;
static View view;
static RingChanges changes;
static ChunkSet held, near;

// Applies the changes as a client would, and checks that the result is a cut. Returns their number.
static size_t apply(Point eye)
{
    ARRAY_EACH (pos, &changes.unload) {
        chunk_set_remove(&held, *pos);
        map_remove(&near, chunk_key(*pos));
    }
    ARRAY_EACH (pos, &changes.load_far)
        chunk_set_add(&held, *pos);
    ARRAY_EACH (pos, &changes.load_near) {
        chunk_set_add(&held, *pos);
        chunk_set_add(&near, *pos);
    }
    ARRAY_EACH (pos, &changes.promote) {
        REQUIRE(pos->level == 0 && chunk_set_has(&held, *pos), "promoted a chunk that is not held");
        chunk_set_add(&near, *pos);
    }
    ARRAY_EACH (pos, &changes.demote)
        chunk_set_remove(&near, *pos);
    Audit audit = chunk_set_audit(&held, eye, view_reach(&view));
    REQUIRE(audit.holes == 0 && audit.overlaps == 0, "%zu holes, %zu overlaps", audit.holes,
            audit.overlaps);
    return changes.unload.count + changes.load_far.count + changes.load_near.count +
           changes.promote.count + changes.demote.count;
}

static void jump(Point eye)
{
    if (!rings) {
        rings = rings_create();
        view = view_doubling(2, 3, 4096);
    }
    rings_jump(rings, &view, eye, &changes);
    apply(eye);
}

static size_t move(Point eye)
{
    rings_move(rings, eye, &changes);
    return apply(eye);
}

// No chunk is coarser than its distance allows, nor finer than the hysteresis does.
static void assert_levels_follow_distance(Point eye)
{
    MAP_EACH (slot, &held) {
        ChunkPos pos = chunk_of_key(slot->key);
        double width = chunk_width(pos.level);
        if (pos.level > 0)
            REQUIRE(chunk_distance(pos, eye) >= view.radius[pos.level - 1] - width / 8,
                    "too coarse");
        if (pos.level < view.levels - 1)
            REQUIRE(chunk_distance(chunk_parent(pos), eye) < view.radius[pos.level] + 2.25 * width,
                    "too fine");
    }
}

TEST(the_first_view_only_loads_and_gets_coarser_outwards)
{
    Point eye = {-100.5, 40, 77};
    jump(eye);
    ck_assert(changes.load_far.count > 0 && changes.load_near.count > 0);
    ck_assert_uint_eq(changes.unload.count + changes.promote.count + changes.demote.count, 0);
    ck_assert(chunk_set_has(&near, chunk_of_voxel(voxel_of_point(eye), 0)));
    ck_assert_int_eq(chunk_set_level_at(&held, (Point){eye.x + 85, 40, 77}), 0);
    ck_assert_int_eq(chunk_set_level_at(&held, (Point){eye.x, 40, 77 - 720}), 3);
    ck_assert_int_eq(chunk_set_level_at(&held, (Point){eye.x, 40, 9000}), -1);
    assert_levels_follow_distance(eye);
}

TEST(a_walk_loads_far_promotes_demotes_and_unloads_but_never_loads_near)
{
    size_t loaded = 0;
    size_t promoted = 0;
    size_t demoted = 0;
    size_t unloaded = 0;
    jump((Point){0, 40, 0});
    for (int x = 0; x < 400; x += 4) {
        move((Point){x, 40, 0});
        ck_assert_uint_eq(changes.load_near.count, 0);
        loaded += changes.load_far.count;
        promoted += changes.promote.count;
        demoted += changes.demote.count;
        unloaded += changes.unload.count;
    }
    ck_assert(loaded > 0 && promoted > 0 && demoted > 0 && unloaded > 0);
}

TEST(a_teleport_loads_near_and_forgets_the_way_there)
{
    Point home = {10, 40, 10};
    jump(home);
    size_t first_view = held.count;
    for (int x = 0; x < 300; x += 10)
        move((Point){x, 40, 0});
    jump((Point){50000, 40, 0});
    ck_assert_uint_gt(changes.load_near.count, 0);
    ck_assert_int_eq(chunk_set_level_at(&held, home), -1);
    move((Point){50060, 40, 0});
    jump((Point){70, 40, 10});
    jump(home);
    ck_assert_uint_eq(held.count, first_view);
}

// The origin is on a boundary of every level.
TEST(pacing_across_a_boundary_sends_nothing)
{
    jump((Point){-20, -10, -20});
    ck_assert_uint_gt(move((Point){15, 10, 15}), 0);
    for (int i = 0; i < 10; i++) {
        ck_assert_uint_eq(move((Point){-20, -10, -20}), 0);
        ck_assert_uint_eq(move((Point){15, 10, 15}), 0);
    }
}

TEST(the_work_of_a_move_follows_the_levels_that_see_it)
{
    jump((Point){1000, 40, 1000});
    view = view_doubling(4, 6, 131072);
    jump((Point){1025, 41, 1025});
    ck_assert_uint_eq(rings_move(rings, (Point){1026, 42, 1026}, &changes), 0);
    size_t looked_at = rings_move(rings, (Point){1033, 42, 1026}, &changes);
    ck_assert(looked_at > 0 && looked_at < held.count / 3);
}

static const Point extremes[] = {
    {WORLD_MIN_X + 0.3, WORLD_MIN_Y, WORLD_MIN_Z + 0.3},
    {WORLD_END_X - 0.3, WORLD_END_Y, WORLD_END_Z - 0.3},
    {0, 3000, 0},
    {0, 16384, 0},
};

TEST_LOOP(the_view_is_whole_at_the_worlds_borders_and_under_a_high_flyer, COUNT_OF(extremes))
{
    jump(extremes[_i]);
    ck_assert_int_ge(chunk_set_level_at(&held, (Point){extremes[_i].x, 0, extremes[_i].z}), 0);
}

TEST_LOOP(any_path_and_any_rings_give_a_cut_whose_levels_follow_distance, 4)
{
    static const char *const radii[] = {"96,384,1536", "64,70,130,5000", "200",
                                        "64,128,256,512,1024"};
    Random random = {_i};
    Point eye = {0, 40, 0};
    jump(eye);
    ck_assert(view_parse(radii[_i], 2, 0, &view, &(Error){0}));
    view = view_grant(&view, 5, VIEW_MAX_REACH);
    jump(eye);
    for (int step = 0; step < 120; step++) {
        int stride = step % 20 ? 30 : 700;
        eye.x += random_between(&random, -stride, stride);
        eye.y += random_between(&random, -30, 30);
        eye.z += random_between(&random, -stride, stride);
        move(eye);
        assert_levels_follow_distance(eye);
    }
}
