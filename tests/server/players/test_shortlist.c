#include "common/random.h"
#include "server/players/shortlist.h"
#include "tests/support/test.h"

TEST_LOOP(it_keeps_exactly_the_lowest_scores_under_the_bar, 8)
{
    Random dice = {_i};
    float scores[1000], bar = _i % 2 ? 20 : 1e9F;
    size_t places = (size_t)random_between(&dice, 1, SHORTLIST_MAX), under_bar = 0;
    Shortlist list;
    shortlist_start(&list, places, bar);
    for (uint32_t i = 0; i < COUNT_OF(scores); i++) {
        scores[i] = (float)random_between(&dice, 0, 300);
        under_bar += scores[i] < bar;
        shortlist_offer(&list, scores[i], i);
    }
    ck_assert_uint_eq(list.count, MIN(places, under_bar));

    bool chosen[COUNT_OF(scores)] = {0};
    float highest = 0;
    for (size_t i = 0; i < list.count; i++) {
        REQUIRE(!chosen[list.items[i].index], "one is listed twice");
        chosen[list.items[i].index] = true;
        highest = MAX(highest, scores[list.items[i].index]);
    }
    for (size_t i = 0; i < COUNT_OF(scores); i++)
        REQUIRE(chosen[i] || scores[i] >= highest, "%g was passed over", scores[i]);
}
