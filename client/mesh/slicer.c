#include "client/mesh/slicer.h"

#include "client/mesh/outwards.h"
#include "common/clock.h"
#include "common/pool.h"

#include <string.h>

enum {
    FIRST_SLICE_QUADS = 128, // few, because until they are drawn the driver's threads are idle
    SLICE_QUADS = 2048,
    ROOM_QUADS = 16384, // for any likely slice, so that turning round allocates nothing
    SLICES_AHEAD = 4,
};

typedef struct {
    Job job;
    Slicer *slicer;
    Slice slice;
    bool is_last;
} SliceJob;

struct Slicer {
    Pool *pool; // of one thread, so the jobs run and come back in order
    SliceJob jobs[SLICES_AHEAD];
    SliceJob *lent;

    // The thread's, while there are jobs.
    Sieve sieve;
    const Batches *batches;
    DrawList all;
    size_t done; // of all.seen
};

static const Batch *batch_at(const Slicer *slicer, size_t index)
{
    return &slicer->batches->items[slicer->all.seen.items[index].batch];
}

// Returns how many quads it kept.
static size_t sift_next_batch(Slicer *slicer, Slice *slice)
{
    size_t index = slicer->done++;
    const Batch *batch = batch_at(slicer, index);
    // A near chunk may have two batches, and then the first may be behind the second.
    bool shares_chunk =
        slicer->done < slicer->all.seen.count &&
        memcmp(&batch->origin, &batch_at(slicer, slicer->done)->origin, sizeof batch->origin) == 0;
    size_t firsts[SIFTED_KINDS];
    for (SiftedKind kind = 0; kind < SIFTED_KINDS; kind++)
        firsts[kind] = slice->quads[kind].count;
    sieve_sift(&slicer->sieve, batch, slicer->all.seen.items[index].faces, !shares_chunk,
               slice->quads);

    size_t kept = 0;
    for (SiftedKind kind = 0; kind < SIFTED_KINDS; kind++) {
        size_t count = slice->quads[kind].count - firsts[kind];
        draw_list_add_quads(&slice->lists[kind], (uint32_t)firsts[kind], (uint32_t)count);
        if (count > 0)
            ARRAY_PUSH(&slice->lists[kind].places, batch_place(batch, slicer->sieve.desc.frustum));
        kept += count;
    }
    slice->records[batch->level] += kept;
    return kept;
}

static void run_job(Job *base, int worker)
{
    (void)worker;
    SliceJob *job = CONTAINER_OF(base, SliceJob, job);
    Slicer *slicer = job->slicer;
    Slice *slice = &job->slice;
    double start = clock_thread_cpu();
    memset(slice->records, 0, sizeof slice->records);
    for (SiftedKind kind = 0; kind < SIFTED_KINDS; kind++) {
        slice->quads[kind].count = 0;
        ARRAY_RESERVE(&slice->quads[kind], ROOM_QUADS);
        draw_list_clear(&slice->lists[kind]);
        draw_list_reserve(&slice->lists[kind], slicer->batches);
    }
    size_t wanted = slicer->done == 0 ? FIRST_SLICE_QUADS : SLICE_QUADS;
    for (size_t kept = 0; kept < wanted && slicer->done < slicer->all.seen.count;)
        kept += sift_next_batch(slicer, slice);
    job->is_last = slicer->done == slicer->all.seen.count;
    slice->seconds = clock_thread_cpu() - start;
}

Slicer *slicer_create(Error *error)
{
    Pool *pool = pool_create(1, NULL, error);
    if (!pool)
        return NULL;
    Slicer *slicer = NEW(Slicer);
    slicer->pool = pool;
    for (SliceJob *job = slicer->jobs; job < slicer->jobs + SLICES_AHEAD; job++) {
        job->job.run = run_job;
        job->slicer = slicer;
    }
    return slicer;
}

void slicer_destroy(Slicer *slicer)
{
    if (!slicer)
        return;
    pool_destroy(slicer->pool);
    for (SliceJob *job = slicer->jobs; job < slicer->jobs + SLICES_AHEAD; job++) {
        for (SiftedKind kind = 0; kind < SIFTED_KINDS; kind++) {
            ARRAY_FREE(&job->slice.quads[kind]);
            draw_list_free(&job->slice.lists[kind]);
        }
    }
    sieve_free(&slicer->sieve);
    draw_list_free(&slicer->all);
    free(slicer);
}

void slicer_begin(Slicer *slicer, const Batches *batches, const SieveDesc *desc)
{
    slicer->batches = batches;
    slicer->done = 0;
    sieve_begin(&slicer->sieve, desc);
    draw_list_sight(&slicer->all, batches, desc->frustum, &desc->rules);
    sort_outwards(slicer->all.seen.items, slicer->all.seen.count, batches, desc->frustum->anchor);
    for (int i = 0; i < SLICES_AHEAD; i++)
        pool_submit(slicer->pool, &slicer->jobs[i].job);
}

const Slice *slicer_next(Slicer *slicer)
{
    if (slicer->lent && !slicer->lent->is_last)
        pool_submit(slicer->pool, &slicer->lent->job);
    Job *job = pool_wait(slicer->pool);
    slicer->lent = job ? CONTAINER_OF(job, SliceJob, job) : NULL;
    return job ? &slicer->lent->slice : NULL;
}

PixelBox slicer_open_box(const Slicer *slicer)
{
    return coverage_open_box(&slicer->sieve.coverage);
}
