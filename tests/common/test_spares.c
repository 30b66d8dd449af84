#include "common/spares.h"
#include "tests/support/test.h"

TEST(a_block_that_was_given_back_is_taken_again_and_zeroed)
{
    Spares spares = {0};
    int *block = spares_take(&spares, 3 * sizeof(int));
    block[2] = 7;
    spares_give(&spares, block, 3 * sizeof(int));
    int *again = spares_take(&spares, 3 * sizeof(int));
    ck_assert_ptr_eq(again, block);
    ck_assert_int_eq(again[2], 0);
    spares_free(&spares);
}

TEST(blocks_that_are_held_together_do_not_overlap)
{
    static size_t *blocks[5000];
    Spares spares = {0};
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        blocks[i] = spares_take(&spares, 2 * sizeof(size_t));
        blocks[i][0] = blocks[i][1] = i;
    }
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        REQUIRE(blocks[i][0] == i && blocks[i][1] == i, "block %zu was overwritten", i);
    spares_free(&spares);
}
