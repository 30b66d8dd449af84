#include "common/random.h"
#include "common/slice.h"
#include "tests/support/test.h"

#include <stdlib.h>

static int32_t any_coordinate(Random *random)
{
    return random_between(random, WORLD_MIN_W, WORLD_END_W - 1);
}

TEST(a_turned_slice_shows_w_in_place_of_x)
{
    VoxelPos local = {1, 2, 3};
    Voxel4 plain = voxel4_of((Slice){false, -9}, local),
           turned = voxel4_of((Slice){true, -9}, local);
    ck_assert(plain.x == 1 && plain.y == 2 && plain.z == 3 && plain.w == -9);
    ck_assert(turned.x == -9 && turned.y == 2 && turned.z == 3 && turned.w == 1);
}

TEST_LOOP(a_voxel_is_in_one_slice_of_each_kind_and_comes_back_from_it, 2)
{
    Random random = {1};
    for (int i = 0; i < 1000; i++) {
        Voxel4 voxel = {any_coordinate(&random), i, -i, any_coordinate(&random)};
        Slice slice = voxel4_slice(voxel, _i);
        Voxel4 back = voxel4_of(slice, voxel4_local(voxel, _i));
        REQUIRE(memcmp(&back, &voxel, sizeof voxel) == 0, "voxel %d moved", i);
        REQUIRE(slice_contains(slice, voxel), "voxel %d is not in its slice", i);
        slice.hidden++;
        REQUIRE(!slice_contains(slice, voxel), "voxel %d is in the next slice too", i);
    }
}

TEST(a_turn_keeps_a_point_in_its_voxel_and_a_second_leaves_it_centred)
{
    Slice slice = {false, -7};
    Point point = {-2.25, 10, 3.125};
    slice_turn(&slice, &point);
    ck_assert(slice_equal(slice, (Slice){true, -3}));
    ck_assert(point.x == -6.5 && point.y == 10 && point.z == 3.125);
    slice_turn(&slice, &point);
    ck_assert(slice_equal(slice, (Slice){false, -7}));
    ck_assert(point.x == -2.5 && point.y == 10 && point.z == 3.125);
}

TEST(a_key_gives_back_its_slice_and_only_home_has_zero)
{
    static const int32_t hidden[] = {WORLD_MIN_W, -1, 0, 1, WORLD_END_W - 1};
    for (size_t i = 0; i < 2 * COUNT_OF(hidden); i++) {
        Slice slice = {i % 2, hidden[i / 2]};
        ck_assert(slice_in_world(slice));
        ck_assert(slice_equal(slice_of_key(slice_key(slice)), slice));
        ck_assert((slice_key(slice) == 0) == slice_is_home(slice));
    }
    ck_assert(!slice_is_home((Slice){true, 0}));
    ck_assert(!slice_in_world((Slice){false, WORLD_END_W}));
    ck_assert(!slice_in_world((Slice){true, WORLD_MIN_W - 1}));
}

TEST_LOOP(a_level_shows_the_nearest_multiple_of_its_cell_in_the_world, LEVEL_COUNT)
{
    static const int32_t starts[] = {WORLD_MIN_W, -2500, WORLD_END_W - 5000};
    int32_t width = 1 << _i;
    for (int i = 0; i < 3 * 5000; i++) {
        Slice slice = {i % 2, starts[i / 5000] + i % 5000}, shown = slice_at_level(slice, _i);
        REQUIRE(slice_in_world(shown) && shown.turned == slice.turned && shown.hidden % width == 0,
                "%d shows %d", slice.hidden, shown.hidden);
        int32_t off = abs(shown.hidden - slice.hidden);
        REQUIRE(off <= width / 2 || shown.hidden == WORLD_END_W - width, "%d is %d m off",
                slice.hidden, off);
        REQUIRE(slice_equal(slice_at_level(shown, _i), shown), "%d moves again", shown.hidden);
    }
    ck_assert_int_eq(slice_at_level((Slice){false, -1}, _i).hidden, _i == 0 ? -1 : 0);
}
