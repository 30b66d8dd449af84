#include "common/random.h"
#include "common/view.h"
#include "tests/support/test.h"

TEST_LOOP(a_preset_is_granted_as_it_is, QUALITY_COUNT)
{
    View wish = view_doubling(presets[_i].near, presets[_i].ring, presets[_i].reach);
    View granted = view_grant(&wish, VIEW_MAX_RING, VIEW_MAX_REACH);
    ck_assert_int_eq(view_reach(&wish), presets[_i].reach);
    ck_assert_int_eq(wish.radius[1], presets[_i].ring * 64);
    ck_assert_int_eq(granted.levels, wish.levels);
    ck_assert_int_eq(granted.near, wish.near);
    ck_assert_mem_eq(granted.radius, wish.radius, wish.levels * sizeof *wish.radius);
}

TEST(listed_rings_are_kept_and_a_reach_cuts_or_continues_them)
{
    View view;
    Error error;
    ck_assert(view_parse("96,384,1536", 2, 0, &view, &error));
    view = view_grant(&view, 12, VIEW_MAX_REACH);
    ck_assert(view.levels == 3 && view.radius[1] == 384 && view_reach(&view) == 1536);
    ck_assert(view_parse("96,384,1536", 2, 300, &view, &error));
    ck_assert(view.levels == 2 && view_reach(&view) == 300);
    ck_assert(view_parse("96,384,1536", 2, 5000, &view, &error));
    ck_assert(view.levels == 5 && view.radius[3] == 3072 && view_reach(&view) == 5000);
}

TEST(bad_rings_are_refused_by_cause)
{
    View view;
    Error error;
    ck_assert(!view_parse("96,,384", 2, 0, &view, &error));
    ASSERT_CONTAINS(error.message, "list of metres");
    ck_assert(!view_parse("384,96", 2, 0, &view, &error));
    ASSERT_CONTAINS(error.message, "96 follows 384");
    ck_assert(!view_parse("200000", 2, 0, &view, &error));
    ASSERT_CONTAINS(error.message, "131072");
}

TEST(any_wish_is_granted_within_the_caps)
{
    Random random = {1};
    for (int i = 0; i < 20000; i++) {
        int32_t largest = i % 2 ? INT32_MAX : 20000;
        View wish = {
            random_between(&random, -largest, largest), random_between(&random, -2, 14), {0}};
        for (int level = 0; level < LEVEL_COUNT; level++)
            wish.radius[level] = random_between(&random, -largest, largest);
        int ring = random_between(&random, VIEW_MIN_RING, VIEW_MAX_RING);
        int reach = random_between(&random, VIEW_MIN_REACH, VIEW_MAX_REACH);
        View view = view_grant(&wish, ring, reach);
        REQUIRE(view_reach(&view) <= reach && view.near <= view.radius[0], "wish %d", i);
        for (int level = 0; level < view.levels; level++)
            REQUIRE(view.radius[level] > (level ? view.radius[level - 1] : 0) &&
                        view.radius[level] <= ring * chunk_width(level),
                    "wish %d, level %d", i, level);
    }
}
