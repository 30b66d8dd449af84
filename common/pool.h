// Worker threads that run jobs and hand them back to the one thread that owns the pool.
#pragma once

#include "common/wakeup.h"

#include <stdatomic.h>

typedef struct Pool Pool;
typedef struct Job Job;

// Embed a Job in the struct that carries the work. It stays the submitter's to free, once
// pool_collect has returned it.
struct Job {
    void (*run)(Job *job, int worker); // `worker` indexes per-thread scratch state
    bool urgent;                       // goes ahead of jobs that are not, three to their one
    bool ran;                          // false if it was cancelled before it started
    atomic_bool cancelled;             // any thread may set or clear it
    Job *next;                         // the pool's
};

enum {
    // A niceness beyond the greatest: other threads treat such a worker's core as free.
    POOL_IDLE = 20,
};

// One for each core that the process may use.
int pool_default_threads(void);

// `on_finish`, which may be NULL, is signalled when finished jobs start to wait.
Pool *pool_create(int threads, const Wakeup *on_finish, Error *error);
// Every job must have been collected.
void pool_destroy(Pool *pool);

// Has the workers give way to the process's other threads, by this many steps of `nice`.
void pool_set_niceness(Pool *pool, int niceness);

int pool_threads(const Pool *pool);
// Jobs submitted and not yet collected.
size_t pool_pending(const Pool *pool);

void pool_submit(Pool *pool, Job *job);
// A finished job, or NULL if there is none just now.
Job *pool_collect(Pool *pool);
// Waits for a finished job. NULL if none is pending.
Job *pool_wait(Pool *pool);
