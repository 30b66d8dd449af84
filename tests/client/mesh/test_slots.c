#include "common/random.h"
#include "tests/support/quads.h"
#include "tests/support/test.h"

TEST(slots_never_overlap_and_all_their_room_comes_back)
{
    QuadMemory memory = {0};
    Slots slots = {.store = quad_memory_store(&memory, 1 << 24)};
    QuadRange held[300] = {0};
    Random random = {1};
    for (int step = 0; step < 20000; step++) {
        QuadRange *slot = &held[random_between(&random, 0, COUNT_OF(held) - 1)];
        uint32_t wanted = random_between(&random, 1, 6000);
        slots_return(&slots, slot);
        *slot = slots_take(&slots, wanted);
        REQUIRE(slot->count >= wanted && slot->first + slot->count <= memory.capacity, "too small");
        for (QuadRange *other = held; other < held + COUNT_OF(held); other++)
            REQUIRE(other == slot || other->first >= slot->first + slot->count ||
                        slot->first >= other->first + other->count,
                    "two slots overlap");
    }
    ck_assert_uint_lt(slots.capacity, 2 * slots.used);
    for (size_t i = 0; i < COUNT_OF(held); i++)
        slots_return(&slots, &held[i]);
    ck_assert_uint_eq(slots.used, 0);
    ck_assert_uint_eq(slots.gaps.count, 1);
    ck_assert_uint_eq(slots.gaps.items[0].count, slots.capacity);
    slots_free(&slots);
    free(memory.quads);
}

TEST(the_buffer_stops_at_its_limit_and_serves_again_when_there_is_room)
{
    QuadMemory memory = {0};
    Slots slots = {.store = quad_memory_store(&memory, 1024)};
    QuadRange first = slots_take(&slots, 1000);
    ck_assert_uint_ge(first.count, 1000);
    ck_assert_uint_eq(slots_take(&slots, 100).count, 0);
    ck_assert_uint_eq(memory.capacity, 1024);
    slots_return(&slots, &first);
    ck_assert_uint_ge(slots_take(&slots, 100).count, 100);
    slots_free(&slots);
    free(memory.quads);
}
