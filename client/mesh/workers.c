#include "client/mesh/workers.h"

#include "common/log.h"

#include <sched.h>

enum {
    MAX_THREADS = 8,
    MAX_TASKS = 256,
    // A chunk made to be as costly as possible gives megabytes of quads for a few bytes sent.
    MAX_RESULT_BYTES = 48 * MIB,
};

struct Workers {
    Pool *pool;
    Workbench *benches;
    atomic_size_t result_bytes; // of tasks that are done and not yet finished
};

Workers *workers_create(Error *error)
{
    int cores = pool_default_threads();
    int threads = CLAMP(cores - 1, MIN(cores, 2), MAX_THREADS);
    Pool *pool = pool_create(threads, NULL, error);
    if (!pool)
        return NULL;
    Workers *workers = NEW(Workers);
    workers->pool = pool;
    workers->benches = NEW_ARRAY(Workbench, threads);
    for (int i = 0; i < threads; i++) {
        workers->benches[i].codec = codec_create();
        workers->benches[i].mesher = mesher_create();
    }
    return workers;
}

void workers_destroy(Workers *workers)
{
    if (!workers)
        return;
    for (int i = 0; i < pool_threads(workers->pool); i++) {
        codec_destroy(workers->benches[i].codec);
        mesher_destroy(workers->benches[i].mesher);
    }
    pool_destroy(workers->pool);
    free(workers->benches);
    free(workers);
}

bool workers_have_room(const Workers *workers)
{
    return pool_pending(workers->pool) < MAX_TASKS && workers->result_bytes < MAX_RESULT_BYTES;
}

// A worker that is woken would take the render thread's core in the middle of a frame, empty its
// cache, and be asleep again before the next task. This way it waits its turn, with the same share.
static void stop_preempting(void)
{
    static _Thread_local bool done;
    if (!done)
        sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){0});
    done = true;
}

static void run_task(Job *job, int worker)
{
    stop_preempting();
    Task *task = CONTAINER_OF(job, Task, job);
    Workers *workers = task->workers;
    if (workers->result_bytes >= MAX_RESULT_BYTES)
        return;
    task->result_bytes = task->run(task, &workers->benches[worker]);
    task->done = true;
    workers->result_bytes += task->result_bytes;
}

void workers_submit(Workers *workers, Task *task, bool urgent)
{
    task->job.run = run_task;
    task->job.urgent = urgent;
    task->workers = workers;
    pool_submit(workers->pool, &task->job);
}

bool workers_finish_one(Workers *workers, bool wait)
{
    Job *job = wait ? pool_wait(workers->pool) : pool_collect(workers->pool);
    if (!job)
        return false;
    Task *task = CONTAINER_OF(job, Task, job);
    workers->result_bytes -= task->result_bytes;
    task->finish(task, task->done);
    return true;
}

void workbench_decode(Workbench *bench, const Blob *payload)
{
    if (!codec_decode(bench->codec, blob_bytes(payload), &bench->chunk))
        log_debug("the server sent a chunk that cannot be decoded");
}
