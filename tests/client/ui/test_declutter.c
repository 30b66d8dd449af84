#include "client/ui/declutter.h"
#include "tests/support/test.h"

TEST(a_label_may_touch_an_earlier_one_but_not_cover_it)
{
    Declutter declutter = {0};
    ck_assert(declutter_claim(&declutter, (Rect){100, 100, 50, 20}));
    ck_assert(!declutter_claim(&declutter, (Rect){149, 119, 50, 20}));
    ck_assert(!declutter_claim(&declutter, (Rect){51, 81, 50, 20}));
    ck_assert(!declutter_claim(&declutter, (Rect){0, 105, 400, 5}));
    ck_assert(declutter_claim(&declutter, (Rect){150, 100, 50, 20}));
    ck_assert(declutter_claim(&declutter, (Rect){100, 120, 50, 20}));
}

TEST(of_a_thousand_labels_only_the_first_few_are_shown)
{
    Declutter declutter = {0};
    for (int i = 0; i < 1000; i++)
        REQUIRE(declutter_claim(&declutter, (Rect){(float)i * 60, 0, 50, 20}) == (i < MOST_LABELS),
                "label %d", i);
}
