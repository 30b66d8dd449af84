// Our dealings with the GL driver as such: its limits, its errors, and the time spent inside it,
// which is kept apart from our own. For the thread whose context is current.
#pragma once

#include "common/clock.h"
#include "common/util.h"

#include <glad/gl.h>
#include <stdatomic.h>

typedef struct {
    int max_samples;
    int max_anisotropy;
    int max_size;    // pixels across a target
    int max_records; // texels in a buffer texture
    bool is_software;
    atomic_size_t errors; // the driver may report from any thread
    size_t bytes_uploaded;
    double seconds; // of this thread's CPU time, between driver_enter and driver_leave
} Driver;

// The struct must stay where it is until driver_close: the context reports errors to it.
void driver_open(Driver *driver);
void driver_close(void);

static inline void driver_enter(Driver *driver)
{
    driver->seconds -= clock_thread_cpu();
}

static inline void driver_leave(Driver *driver, size_t bytes_uploaded)
{
    driver->seconds += clock_thread_cpu();
    driver->bytes_uploaded += bytes_uploaded;
}

// A clock that runs only while this thread runs our code.
static inline double driver_own_time(const Driver *driver)
{
    return clock_thread_cpu() - driver->seconds;
}

bool driver_is_software(void);
// llvmpipe sets up triangles on this thread and keeps them in memory, and its other threads start
// on them only at a flush. Drawing in portions lets the two overlap, and waiting for the portion
// before last bounds that memory. `last` starts as NULL, and its owner deletes it.
void driver_end_portion(GLsync *last);
