// Check, with tests that register themselves. Each test_*.c file is a program and one suite.
// To run one test: CK_RUN_CASE=its_name build/tests/FOLDER/test_FILE
#pragma once

#include "common/error.h"

#include <check.h>

// Each test runs in a process of its own, inside an empty scratch folder that is also its HOME.
#define TEST(name) TEST_LOOP(name, 1)

// Runs `count` times, with Check's `_i` counting from zero.
#define TEST_LOOP(name, count)                                       \
    static void name(int _i);                                        \
    __attribute__((constructor)) static void name##_register(void)   \
    {                                                                \
        static const TTest test = {#name, name, __FILE__, __LINE__}; \
        test_register(&test, (int)(count));                          \
    }                                                                \
    static void name(int _i __attribute__((unused)))

// Check reports every passing assertion to its parent, which is too slow inside large loops.
#define REQUIRE(condition, ...)        \
    do {                               \
        if (!(condition))              \
            ck_abort_msg(__VA_ARGS__); \
    } while (0)

// The text is evaluated once, so it may come from running a program.
#define ASSERT_CONTAINS(text, part)                                                                \
    do {                                                                                           \
        const char *whole_text = (text);                                                           \
        ck_assert_msg(strstr(whole_text, part), "\"%s\" is not in \"%.1500s\"", part, whole_text); \
    } while (0)

void test_register(const TTest *test, int count);
