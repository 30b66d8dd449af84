#include "client/occlusion/cull_thread.h"

#include "client/occlusion/front_to_back.h"
#include "common/clock.h"
#include "common/pool.h"

#include <string.h>

enum {
    FIRST_PORTION_QUADS = 128, // few, because until they are drawn the driver's threads are idle
    PORTION_QUADS = 2048,
    ROOM_QUADS = 16384, // for any likely portion, so that turning round allocates nothing
    PORTIONS_AHEAD = 4,
};

typedef struct {
    Job job;
    CullThread *cull_thread;
    Portion portion;
    bool is_last;
} PortionJob;

struct CullThread {
    Pool *pool; // of one thread, so the jobs run and come back in order
    PortionJob jobs[PORTIONS_AHEAD];
    PortionJob *lent;

    // The thread's, while there are jobs.
    QuadCuller culler;
    const Batches *batches;
    DrawList all;
    size_t done; // of all.seen
};

static const Batch *batch_at(const CullThread *cull_thread, size_t index)
{
    return &cull_thread->batches->items[cull_thread->all.seen.items[index].batch];
}

// Returns how many quads it kept.
static size_t cull_next_batch(CullThread *cull_thread, Portion *portion)
{
    size_t index = cull_thread->done++;
    const Batch *batch = batch_at(cull_thread, index);
    // A near chunk may have two batches, and then the first may be behind the second.
    bool shares_chunk = cull_thread->done < cull_thread->all.seen.count &&
                        memcmp(&batch->origin, &batch_at(cull_thread, cull_thread->done)->origin,
                               sizeof batch->origin) == 0;
    size_t firsts[KEPT_KINDS];
    for (KeptKind kind = 0; kind < KEPT_KINDS; kind++)
        firsts[kind] = portion->quads[kind].count;
    quad_culler_cull(&cull_thread->culler, batch, cull_thread->all.seen.items[index].faces,
                     !shares_chunk, portion->quads);

    size_t kept = 0;
    for (KeptKind kind = 0; kind < KEPT_KINDS; kind++) {
        size_t count = portion->quads[kind].count - firsts[kind];
        draw_list_add_quads(&portion->lists[kind], (uint32_t)firsts[kind], (uint32_t)count);
        if (count > 0)
            ARRAY_PUSH(&portion->lists[kind].places,
                       batch_place(batch, cull_thread->culler.desc.frustum));
        kept += count;
    }
    portion->records[batch->level] += kept;
    return kept;
}

static void run_job(Job *base, int worker)
{
    (void)worker;
    PortionJob *job = CONTAINER_OF(base, PortionJob, job);
    CullThread *cull_thread = job->cull_thread;
    Portion *portion = &job->portion;
    double start = clock_thread_cpu();
    memset(portion->records, 0, sizeof portion->records);
    for (KeptKind kind = 0; kind < KEPT_KINDS; kind++) {
        portion->quads[kind].count = 0;
        ARRAY_RESERVE(&portion->quads[kind], ROOM_QUADS);
        draw_list_clear(&portion->lists[kind]);
        draw_list_reserve(&portion->lists[kind], cull_thread->batches);
    }
    size_t wanted = cull_thread->done == 0 ? FIRST_PORTION_QUADS : PORTION_QUADS;
    for (size_t kept = 0; kept < wanted && cull_thread->done < cull_thread->all.seen.count;)
        kept += cull_next_batch(cull_thread, portion);
    job->is_last = cull_thread->done == cull_thread->all.seen.count;
    portion->seconds = clock_thread_cpu() - start;
}

CullThread *cull_thread_create(Error *error)
{
    Pool *pool = pool_create(1, NULL, error);
    if (!pool)
        return NULL;
    CullThread *cull_thread = NEW(CullThread);
    cull_thread->pool = pool;
    for (PortionJob *job = cull_thread->jobs; job < cull_thread->jobs + PORTIONS_AHEAD; job++) {
        job->job.run = run_job;
        job->cull_thread = cull_thread;
    }
    return cull_thread;
}

void cull_thread_destroy(CullThread *cull_thread)
{
    if (!cull_thread)
        return;
    pool_destroy(cull_thread->pool);
    for (PortionJob *job = cull_thread->jobs; job < cull_thread->jobs + PORTIONS_AHEAD; job++) {
        for (KeptKind kind = 0; kind < KEPT_KINDS; kind++) {
            ARRAY_FREE(&job->portion.quads[kind]);
            draw_list_free(&job->portion.lists[kind]);
        }
    }
    quad_culler_free(&cull_thread->culler);
    draw_list_free(&cull_thread->all);
    free(cull_thread);
}

void cull_thread_begin(CullThread *cull_thread, const Batches *batches, const QuadCullerDesc *desc)
{
    cull_thread->batches = batches;
    cull_thread->done = 0;
    quad_culler_begin(&cull_thread->culler, desc);
    draw_list_sight(&cull_thread->all, batches, desc->frustum, &desc->rules);
    sort_front_to_back(cull_thread->all.seen.items, cull_thread->all.seen.count, batches,
                       desc->frustum->anchor);
    for (int i = 0; i < PORTIONS_AHEAD; i++)
        pool_submit(cull_thread->pool, &cull_thread->jobs[i].job);
}

const Portion *cull_thread_next(CullThread *cull_thread)
{
    if (cull_thread->lent && !cull_thread->lent->is_last)
        pool_submit(cull_thread->pool, &cull_thread->lent->job);
    Job *job = pool_wait(cull_thread->pool);
    cull_thread->lent = job ? CONTAINER_OF(job, PortionJob, job) : NULL;
    return job ? &cull_thread->lent->portion : NULL;
}

PixelBox cull_thread_open_box(const CullThread *cull_thread)
{
    return coverage_open_box(&cull_thread->culler.coverage);
}
