#include "common/right_of_way.h"

#include "common/clock.h"

#include <sched.h>
#include <stdatomic.h>

#define NAP_SECONDS 0.0005

enum {
    NO_CORE = -2,   // sched_getcpu gives -1 if it cannot tell
    MOST_NAPS = 20, // the claimant may be waiting for this very thread, or have moved
};

static atomic_int claimed_core = NO_CORE;

void right_of_way_claim(void)
{
    int core = sched_getcpu();
    claimed_core = core < 0 ? NO_CORE : core;
}

void right_of_way_release(void)
{
    claimed_core = NO_CORE;
}

void right_of_way_yield(void)
{
    for (int naps = 0; naps < MOST_NAPS && claimed_core == sched_getcpu(); naps++)
        clock_sleep(NAP_SECONDS);
}
