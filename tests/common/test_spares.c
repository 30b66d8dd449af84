#include "common/spares.h"
#include "tests/support/test.h"

TEST(a_block_that_was_given_back_is_taken_again_and_zeroed)
{
    Spares spares = {0};
    int *block = spares_take(&spares, 3 * sizeof(int));
    block[2] = 7;
    spares_give(&spares, block);
    int *again = spares_take(&spares, 3 * sizeof(int));
    ck_assert_ptr_eq(again, block);
    ck_assert_int_eq(again[2], 0);
    spares_give(&spares, again);
    spares_free(&spares);
}
