#include "client/mesh/wide.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static bool usable;

static void ask_processor(void)
{
#ifdef __x86_64__
    const char *limit = getenv("FARFIELD_SIMD");
    // Whatever has BMI2 has the other two.
    usable = !(limit && strcmp(limit, "scalar") == 0) && __builtin_cpu_supports("avx2") &&
             __builtin_cpu_supports("bmi2");
#endif
}

bool wide_is_usable(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, ask_processor);
    return usable;
}
