#include "common/right_of_way.h"
#include "tests/support/test.h"

#include <sched.h>
#include <sys/resource.h>

static void stay_on_this_core(void)
{
    cpu_set_t core;
    CPU_ZERO(&core);
    CPU_SET(sched_getcpu(), &core);
    ck_assert_int_eq(sched_setaffinity(0, sizeof core, &core), 0);
}

static long sleeps_in_yielding(void)
{
    struct rusage before, after;
    getrusage(RUSAGE_THREAD, &before);
    right_of_way_yield();
    getrusage(RUSAGE_THREAD, &after);
    return after.ru_nvcsw - before.ru_nvcsw;
}

// One thread plays both parts, so the claim outlasts the yielding, which must end by itself.
TEST(a_thread_sleeps_only_on_a_claimed_core_and_not_for_ever)
{
    stay_on_this_core();
    sleeps_in_yielding(); // which may have to read the code from disk
    ck_assert_int_eq(sleeps_in_yielding(), 0);
    right_of_way_claim();
    ck_assert_int_gt(sleeps_in_yielding(), 0);
    right_of_way_release();
    ck_assert_int_eq(sleeps_in_yielding(), 0);
}
