// Preloaded, this sets the wall clock of one process ahead by as many seconds as the symbolic link
// named by WALL_CLOCK_STEP points to. The other clocks go on as they were, as after a sleep.
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static long step_seconds(void)
{
    char text[32] = {0};
    const char *path = getenv("WALL_CLOCK_STEP");
    return path && readlink(path, text, sizeof text - 1) > 0 ? strtol(text, NULL, 10) : 0;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved

int clock_gettime(clockid_t id, struct timespec *reading)
{
    int status = (int)syscall(SYS_clock_gettime, id, reading);
    if (status == 0 && id == CLOCK_REALTIME)
        reading->tv_sec += step_seconds();
    return status;
}

int gettimeofday(struct timeval *restrict reading, void *restrict zone)
{
    (void)zone;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    *reading = (struct timeval){now.tv_sec, now.tv_nsec / 1000};
    return 0;
}

time_t time(time_t *reading)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (reading)
        *reading = now.tv_sec;
    return now.tv_sec;
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
