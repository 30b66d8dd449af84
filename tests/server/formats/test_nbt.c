#include "server/formats/compression/compression.h"
#include "server/formats/nbt/nbt.h"
#include "tests/support/test.h"

#include <string.h>

#define BYTES(literal) ((Bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

static Error error;

// Spelled out, so that the reader is not judged by our own writer.
static const char document[] = "\x0A\0\4root"
                               "\x02\0\1s\xFF\xFE"
                               "\x09\0\1l\x08\0\0\0\2\0\2hi\0\0"
                               "\x09\0\1e\0\x7F\xFF\xFF\xFF"
                               "\x0A\0\1c\x04\0\1n\0\0\0\1\0\0\0\2\0"
                               "\x0B\0\1i\0\0\0\1\0\0\1\0"
                               "\0";

TEST(tags_are_read_by_name_and_in_order)
{
    Nbt root;
    ck_assert_msg(nbt_parse(BYTES(document), &root, &error), "%s", error.message);
    ck_assert_int_eq(nbt_integer(nbt_get(root, "s")), -2);
    ck_assert_int_eq(nbt_integer(nbt_get(nbt_get(root, "c"), "n")), (1LL << 32) + 2);
    ck_assert(bytes_equal(nbt_contents(nbt_get(root, "i"), NBT_INT_ARRAY), BYTES("\0\0\1\0")));
    Nbt list = nbt_get(root, "l");
    Nbt first = nbt_first(list), second = nbt_next(list, first);
    ck_assert(nbt_string_is(first, "hi") && nbt_string_is(second, ""));
    ck_assert(!nbt_next(list, second).type && !nbt_first(nbt_get(root, "e")).type);
    ck_assert(!nbt_get(nbt_get(root, "s"), "n").type);
    ck_assert_uint_eq(nbt_contents(nbt_get(root, "i"), NBT_LONG_ARRAY).size, 0);
}

TEST(every_truncation_is_refused)
{
    Nbt root;
    for (Bytes cut = BYTES(document); --cut.size > 0;) {
        REQUIRE(!nbt_parse(cut, &root, &error), "accepted %zu bytes", cut.size);
        ASSERT_CONTAINS(error.message, "truncated");
    }
}

TEST_LOOP(nesting_is_limited, 2)
{
    Buffer deep = {0};
    for (int depth = 0; depth < NBT_MAX_DEPTH + _i; depth++)
        nbt_begin(&deep, "");
    for (int depth = 0; depth < NBT_MAX_DEPTH + _i; depth++)
        nbt_end(&deep);
    Nbt root;
    ck_assert(nbt_parse(buffer_bytes(&deep), &root, &error) == (_i == 0));
    ARRAY_FREE(&deep);
}

TEST_LOOP(indexes_are_unpacked_as_bit_by_bit, 2)
{
    uint8_t longs[8 * 64];
    for (size_t i = 0; i < sizeof longs; i++)
        longs[i] = (uint8_t)(i * i * 37 + i / 3);
    for (int bits = 1; bits <= 16; bits++) {
        uint32_t values[100];
        NbtIndexes indexes = {{longs, sizeof longs}, bits, .spans = _i};
        nbt_indexes_unpack(indexes, 23, COUNT_OF(values), values);
        for (int i = 0; i < (int)COUNT_OF(values) * bits; i++) {
            int index = 23 + i / bits, per_long = 64 / bits;
            int bit =
                (_i ? index * bits : index / per_long * 64 + index % per_long * bits) + i % bits;
            unsigned expected = longs[bit / 64 * 8 + 7 - bit % 64 / 8] >> bit % 8 & 1;
            REQUIRE((values[i / bits] >> i % bits & 1) == expected, "%d bits", bits);
        }
    }
}

TEST(unpacking_stops_at_its_limit)
{
    Buffer plain = {0}, packed = {0};
    memset(buffer_extend(&plain, 2 * MIB), 0, 2 * MIB);
    compression_gzip(buffer_bytes(&plain), &packed);
    ck_assert(compression_inflate(buffer_bytes(&packed), 2 * MIB, &plain, &error));
    ck_assert(!compression_inflate(buffer_bytes(&packed), MIB, &plain, &error));
    ASSERT_CONTAINS(error.message, "more than 1 MiB");
    ck_assert_uint_lt(plain.count, MIB + MIB / 8);
    ARRAY_FREE(&plain);
    ARRAY_FREE(&packed);
}
