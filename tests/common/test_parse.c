#include "common/parse.h"
#include "tests/support/test.h"

TEST(whole_numbers_are_strict)
{
    static const char *const bad[] = {"",      " ",   "1.5", "0x10", "1e2",
                                      "12abc", "1 2", "101", "-101", "99999999999999999999"};
    Error error;
    int value;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(!parse_int(bad[i], -100, 100, &value, &error), "took \"%s\"", bad[i]);
    ASSERT_CONTAINS(error.message, "from -100 to 100");
    ck_assert(parse_int(" -010 ", -100, 100, &value, &error));
    ck_assert_int_eq(value, -10);
}

TEST(numbers_are_finite_decimals)
{
    static const char *const bad[] = {"", "nan", "inf", "-inf", "1e999", "0x1p3", "1.5m", "1,5"};
    Error error;
    double value;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(!parse_number(bad[i], -100, 100, &value, &error), "took \"%s\"", bad[i]);
    ASSERT_CONTAINS(error.message, "not a comma");
    ck_assert(parse_number("-2.5e1", -100, 100, &value, &error));
    ck_assert_double_eq(value, -25);
}

TEST(a_seed_is_any_64_bit_number)
{
    Error error;
    uint64_t seed;
    ck_assert(parse_seed("18446744073709551615", &seed, &error) && seed == UINT64_MAX);
    ck_assert(parse_seed("-2", &seed, &error) && seed == UINT64_MAX - 1);
    ck_assert(!parse_seed("18446744073709551616", &seed, &error));
    ck_assert(!parse_seed("banana", &seed, &error));
}

TEST(a_list_has_exactly_the_values_of_its_form)
{
    static const char *const bad[] = {"1,2", "1,2,3,4", "1,2,3,", "1,,3", "1 2 3", "1,2,z"};
    Error error;
    int32_t whole[3];
    double real[3];
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        ck_assert_msg(!parse_ints(bad[i], "X,Y,Z", whole, &error), "took \"%s\"", bad[i]);
        ck_assert_msg(!parse_numbers(bad[i], "X,Y,Z", real, &error), "took \"%s\"", bad[i]);
    }
    ck_assert(parse_ints("-1, 2 ,3", "X,Y,Z", whole, &error));
    ck_assert(whole[0] == -1 && whole[1] == 2 && whole[2] == 3);
    ck_assert(parse_numbers("0.5,-90", "YAW,PITCH", real, &error));
    ck_assert(real[0] == 0.5 && real[1] == -90);
}

TEST(sizes_and_times_have_ranges)
{
    Error error;
    int width;
    int height;
    int minutes;
    ck_assert(parse_size("640X480", 1000, &width, &height, &error));
    ck_assert(width == 640 && height == 480);
    ck_assert(!parse_size("0x10", 1000, &width, &height, &error));
    ck_assert(!parse_size("640x1001", 1000, &width, &height, &error));
    ck_assert(!parse_size("640", 1000, &width, &height, &error));
    ck_assert(parse_time_of_day("08:09", &minutes, &error));
    ck_assert_int_eq(minutes, 8 * 60 + 9);
    ck_assert(!parse_time_of_day("24:00", &minutes, &error));
    ck_assert(!parse_time_of_day("12:60", &minutes, &error));
}

TEST(an_address_keeps_the_default_port_unless_it_has_one)
{
    static const char *const bad[] = {"", ":1", "a:", "a:0", "a:65536", "a b", "a/b", "[::1]:5"};
    Error error;
    char host[HOST_NAME_SIZE];
    uint16_t port = 7;
    ck_assert(parse_address("localhost", host, &port, &error) && port == 7);
    ck_assert(parse_address(" 127.0.0.1:65535 ", host, &port, &error) && port == 65535);
    ck_assert_str_eq(host, "127.0.0.1");
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(!parse_address(bad[i], host, &port, &error), "took \"%s\"", bad[i]);
    ASSERT_CONTAINS(error.message, "IPv6");
}
