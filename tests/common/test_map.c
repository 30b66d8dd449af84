#include "common/map.h"
#include "common/random.h"
#include "tests/support/test.h"

TEST(a_map_agrees_with_an_array_through_random_puts_and_removes)
{
    static char values[500];
    bool present[COUNT_OF(values)] = {0};
    size_t count = 0;
    Map map = {0};
    Random random = {1};
    for (int step = 0; step < 50000; step++) {
        int key = random_between(&random, 0, COUNT_OF(values) - 1);
        void *expected = present[key] ? &values[key] : NULL;
        REQUIRE(map_get(&map, key) == expected, "wrong value at step %d", step);
        count -= present[key];
        present[key] = random_next(&random) & 1;
        count += present[key];
        if (present[key])
            map_put(&map, key, &values[key]);
        else
            REQUIRE(map_remove(&map, key) == expected, "wrong removal at step %d", step);
    }
    ck_assert_uint_eq(map.count, count);
    MAP_EACH (slot, &map)
        count -= present[slot->key];
    ck_assert_uint_eq(count, 0);
    map_free(&map);
}
